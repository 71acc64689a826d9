(** What the arrays of the proved checkers stand for.

    Translated.v is made from checkers/proved/ at every build. There the Python name x is [x'],
    and the field f of the class C is [C'f]. *)

From Wincore Require Export Definitions Python Translated.
Local Open Scope Z_scope.

Definition number j := match j with P0 => 0 | P1 => 1 end.
Definition player_of x := if x =? 0 then P0 else P1.

(** * Games *)

Definition is_min_parity g := Graph'min_parity g <> 0.

(** Under min parity the order is turned round, from an even number above all priorities. *)
Definition game_in g : game Z :=
  {| states := fun s => 0 <= s < len (Graph'owner g);
     owner := fun s => player_of (Graph'owner g).[s];
     arrow := fun s t => exists e,
       (Graph'offsets g).[s] <= e < (Graph'offsets g).[s + 1] /\ (Graph'targets g).[e] = t;
     colour := fun s => let priority := (Graph'priority g).[s] in
       Z.to_nat (if Graph'min_parity g =? 0 then priority else 2 ^ 63 - priority) |}.

(** [game_in] reads nothing outside the arrays, and loses nothing of them. *)
Definition well_formed g := let G := game_in g in
  len (Graph'priority g) = len (Graph'owner g) /\ len (Graph'offsets g) = len (Graph'owner g) + 1 /\
  (forall s, states G s -> 0 <= (Graph'owner g).[s] <= 1 /\ 0 <= (Graph'priority g).[s] /\
     0 <= (Graph'offsets g).[s] < (Graph'offsets g).[s + 1] /\
     (Graph'offsets g).[s + 1] <= len (Graph'targets g)) /\
  (forall e, 0 <= e < len (Graph'targets g) -> states G (Graph'targets g).[e]).

(** * Answers *)

Definition region_in answer j : set Z := fun s =>
  0 <= s < len (Answer'winner answer) /\ (Answer'winner answer).[s] = number j.
Definition flagged (marks : flags) : set Z := fun s => marks.[s] = true.
Definition moves_in answer (past : list Z) s := (Answer'move answer).[s].
