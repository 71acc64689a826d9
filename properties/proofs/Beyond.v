(** Two sets that are not in the paper. F is the set of Huth, Kuo and Piterman's psolC. *)

From Wincore Require Import Definitions.

(** The greatest colour up to index k favours j. Unlike in [dominating], the first one counts. *)
Definition leads_up_to j (π : nat -> nat) k :=
  exists e, greatest (fun c => exists m, m <= k /\ π m = c) e /\ favoured e = j.

(** The play begins with an episode of player j that ends in X. *)
Definition episode_into {V} (G : game V) j (X : set V) ρ :=
  exists k, 0 < k /\ leads_up_to j (colours G ρ) k /\ X (ρ k).

(** From some index at which the greatest colour so far favours j, every colour does. *)
Definition lingers j (π : nat -> nat) :=
  exists k, leads_up_to j π k /\ forall m, k <= m -> favoured (π m) = j.

(** A greatest fixed point is the union of the sets that lie within their own image. *)
Definition F {V} (G : game V) j : set V := fun s =>
  exists X : set V, X s /\ X ⊆ ensures G j (episode_into G j X).

Definition L {V} (G : game V) j : set V := fun s =>
  exists X : set V, X s /\
    X ⊆ ensures G j (fun ρ => episode_into G j X ρ \/ lingers j (colours G ρ)).
