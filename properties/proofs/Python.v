(** What the subset of Python in checkers/proved/ means. The translator writes in these words.

    A run is [None] as soon as it does anything on which plain Python and machine code could
    differ: a read outside an array (also at a negative index, which Python wraps), a result outside
    64 bits, a range with a negative end, or reaching the end of a function. *)

From Coq Require Export ZArith List Bool.
Local Open Scope Z_scope.

Definition fits x := (- 2 ^ 63 <=? x) && (x <? 2 ^ 63).

(** Any arrays that a machine can hold. Integers of 8 and 32 bits are among those of 64. *)
Record array {X} (blank : X) (is_item : X -> bool) :=
  { items : list X; holdable : forallb is_item items && fits (Z.of_nat (length items)) = true }.
Arguments items {X blank is_item}.
Definition integers := array 0 fits.
Definition flags := array false (fun _ => true).

Definition len {X b f} (a : @array X b f) := Z.of_nat (length (items a)).
Definition item {X b f} (a : @array X b f) i := nth (Z.to_nat i) (items a) b.
Notation "a .[ i ]" := (item a i) (at level 2, left associativity, format "a .[ i ]").

(** * Expressions *)

Definition bind {X Y} (run : option X) (rest : X -> option Y) :=
  match run with Some x => rest x | None => None end.

Definition read {X b f} (a : @array X b f) index :=
  bind index (fun i => if (0 <=? i) && (i <? len a) then Some a.[i] else None).

(** Coq's [mod] has the sign of the divisor, as Python's [%] has. *)
Definition calculate (operation : Z -> Z -> Z) left right :=
  bind left (fun x => bind right (fun y =>
    if fits (operation x y) then Some (operation x y) else None)).

Definition relate {X} (relation : X -> X -> bool) left right :=
  bind left (fun x => bind right (fun y => Some (relation x y))).

Definition negate test := bind test (fun b => Some (negb b)).

(** [and] and [or]. What may not run at all is a function, here and below. *)
Definition both left (right : unit -> option bool) :=
  bind left (fun b : bool => if b then right tt else Some false).
Definition either left (right : unit -> option bool) :=
  bind left (fun b : bool => if b then Some true else right tt).

(** * Statements *)

Inductive outcome R := Returned (result : R) | Onward.
Arguments Returned {R}. Arguments Onward {R}.
Definition statement R := option (outcome R).

Definition skip {R} : statement R := Some Onward.
Definition give {R} result : statement R := bind result (fun r => Some (Returned r)).

Definition sequence {R} (first : statement R) (rest : unit -> statement R) :=
  match first with Some Onward => rest tt | ended => ended end.

Definition when {R} test (body : unit -> statement R) :=
  bind test (fun b : bool => if b then body tt else skip).

Fixpoint turns {R} (body : Z -> statement R) count i :=
  match count with
  | O => skip
  | S count => sequence (body i) (fun _ => turns body count (i + 1))
  end.

(** Numba counts the turns in the type of the two ends, which cannot overflow on natural numbers. *)
Definition for_range {R} start stop (body : Z -> statement R) :=
  bind start (fun a => bind stop (fun b =>
    if (0 <=? a) && (0 <=? b) then turns body (Z.to_nat (b - a)) a else None)).

Definition function {R} (body : statement R) :=
  match body with Some (Returned r) => Some r | _ => None end.
