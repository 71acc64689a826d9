(** The games of the worked values. Row s is (colour, owner, successors) of state s. *)

From Coq Require Import List.
From Wincore Require Import Definitions Executable.
Import ListNotations.

Definition figure_1 :=
  game_of [(2, P1, [1; 2]); (1, P0, [0; 4]); (5, P0, [3]); (4, P0, [3]); (3, P0, [4])].
Definition figure_4 := game_of [(2, P1, [0; 1]); (4, P1, [2]); (2, P1, [2; 3]); (3, P1, [0])].
Definition figure_7 := game_of [(1, P1, [2; 3]); (3, P0, [0]); (4, P0, [1]); (2, P0, [0])].

(** Not in the paper: a game smaller than Figure 4 on which PartialSolver decides nothing. *)
Definition three_states := game_of [(2, P1, [1]); (1, P0, [1; 2]); (3, P0, [0; 2])].

(** Nor is this: player 0 picks one of two states, from which player 1 picks the winner. *)
Definition two_choices :=
  game_of [(1, P0, [1; 2]); (1, P1, [3; 4]); (1, P1, [3; 4]); (2, P1, [3]); (1, P1, [4])].

Definition is_exactly (X : set nat) l := forall s, In s l <-> X s.
