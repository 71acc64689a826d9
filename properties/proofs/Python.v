(** What the subset of Python in checkers/proved/ means. The translator writes in these words.

    A run is [None] as soon as it does anything on which plain Python and machine code could
    differ: a read or a write outside an array (also at a negative index, which Python wraps), a
    result outside 64 bits, a range with a negative end, or reaching the end of a function. *)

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

(** The array after [a[index] = value]. Only arrays of 64 bits are written to. *)
Definition write (a : integers) index value : option integers :=
  bind value (fun x => bind index (fun i => if (0 <=? i) && (i <? len a) then
    let new := firstn (Z.to_nat i) (items a) ++ x :: skipn (S (Z.to_nat i)) (items a) in
    match bool_dec _ true with
    | left holds => Some {| items := new; holdable := holds |}
    | right _ => None
    end
  else None)).

(** * Statements

    A statement returns a result, or hands a state to the next statement. In a function that writes,
    the state is its scratch arrays, and the result is paired with them. Elsewhere it is [tt]. *)

Inductive outcome R State := Returned (result : R) | Onward (state : State).
Arguments Returned {R State}. Arguments Onward {R State}.
Definition statement R State := option (outcome R State).

Definition paired {R State} result (state : State) := bind result (fun r : R => Some (r, state)).

Section Statements.
Context {R State : Type}.
Notation statement := (statement R State).

Definition skip state : statement := Some (Onward state).
Definition give result : statement := bind result (fun r => Some (Returned r)).

Definition sequence (first : statement) (rest : State -> statement) :=
  match first with Some (Onward state) => rest state | ended => ended end.

Definition when test (body : unit -> statement) state :=
  bind test (fun b : bool => if b then body tt else skip state).

Fixpoint turns (body : Z -> State -> statement) count i state :=
  match count with
  | O => skip state
  | S count => sequence (body i state) (turns body count (i + 1))
  end.

(** Numba counts the turns in the type of the two ends, which cannot overflow on natural numbers. *)
Definition for_range start stop body state :=
  bind start (fun a => bind stop (fun b =>
    if (0 <=? a) && (0 <=? b) then turns body (Z.to_nat (b - a)) a state else None)).

(** An iterable is the list of the parts that it yields. *)
Fixpoint for_each {X} (parts : list X) (body : X -> State -> statement) state :=
  match parts with
  | nil => skip state
  | part :: rest => sequence (body part state) (for_each rest body)
  end.

Definition function (body : statement) :=
  match body with Some (Returned r) => Some r | _ => None end.
End Statements.
