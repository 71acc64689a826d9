(** Models of what wincore ships beyond the paper, as relations between sets.

    Each says which sets the code computes, step by step. How the code finds a set (queues,
    degrees, mending witnesses, strongly connected components) is not modelled. *)

From Wincore Require Import Definitions.

(** * Layers: wincore_fast/layers.py

    [layers j keep G kept good]: cut the attractor of the largest colour until nothing is left.
    After a bad layer, go on in the part of the rest that [keep] gives. [good] is the union of the
    good layers, and [kept] is what was left when the first of them was reached. *)
Inductive layers {V} j (keep : game V -> set V -> Prop) (G : game V) : set V -> set V -> Prop :=
| no_layer : empty (states G) -> layers j keep G (states G) ∅
| good_layer e kept good : largest_colour G e -> favoured e = j ->
    layers j keep (G ⊖ Attr G j (coloured G e)) kept good ->
    layers j keep G (states G) (Attr G j (coloured G e) ∪ good)
| bad_layer e H kept good : largest_colour G e -> favoured e = opponent j ->
    keep (G ⊖ Attr G (opponent j) (coloured G e)) H -> layers j keep (G ↾ H) kept good ->
    layers j keep G kept good.

(** * The exact core: wincore_fast/core.py *)

Definition still_won {V} j (G : game V) (H : set V) := H = W G j.
Definition core_layers {V} (G : game V) j good :=
  exists kept, layers j (still_won j) (G ↾ W G j) kept good.

(** * The approximation: wincore_fast/approximation.py *)

(** [_drop_stranded]: give the opponent the states that cannot reach an anchor, until all can. *)
Inductive returning {V} j (anchors : set V) (G : game V) : set V -> Prop :=
| none_stranded : states G ⊆ Attr G j anchors -> returning j anchors G (states G)
| some_stranded H : ~ states G ⊆ Attr G j anchors ->
    returning j anchors (G ⊖ Attr G (opponent j) (states G ∖ Attr G j anchors)) H ->
    returning j anchors G H.

(** [_cut_layers] *)
Definition round {V} (G : game V) j anchors kept good :=
  exists H, returning j anchors G H /\ layers j (returning j anchors) (G ↾ H) kept good.

(** [find_anchors]: the subgame and the anchors with which some round starts. What lies outside
    [kept] is gone for good, and the anchors that force no good layer inside it are dropped. *)
Inductive round_starts {V} (G : game V) j : set V -> set V -> Prop :=
| first_round : round_starts G j (states G) (states G)
| next_round K anchors kept good :
    round_starts G j K anchors -> round (G ↾ K) j anchors kept good ->
    round_starts G j kept (anchors ∩ force_step (G ↾ kept) j good).

(** The loop ends with a round that drops no anchor of [kept]. *)
Definition last_round {V} (G : game V) j kept good :=
  exists K anchors, round_starts G j K anchors /\ round (G ↾ K) j anchors kept good /\
    anchors ∩ kept ⊆ force_step (G ↾ kept) j good.

(** * PartialSolver in any order: wincore_fast/solvers/partial.py

    Give either player j the attractor of any part of Attr(B_j), until B_0 and B_1 are empty. *)
Inductive removals {V} (G : game V) : (player -> set V) -> Prop :=
| nothing_to_remove : (forall j, empty (B G j)) -> removals G (fun _ => ∅)
| one_removal j (X : set V) won : X ⊆ Attr G j (B G j) -> removals (G ⊖ Attr G j X) won ->
    removals G (fun p s => p = j /\ Attr G j X s \/ won p s).

(** * Certificates without hints (Theorem 4)

    These conditions on cycles are what the makers of hints search by. The checkers that accept an
    answer are not modelled but translated: see Accepted.v. *)

(** [path G R s e t]: one step or more from s to t, along the edges that R allows. The greatest
    colour after the first state is e. *)
Inductive path {V} (G : game V) (R : V -> V -> Prop) s : nat -> V -> Prop :=
| one_step t : edge G s t -> R s t -> path G R s (colour G t) t
| more_steps t e u : edge G s t -> R s t -> path G R t e u -> path G R s (max (colour G t) e) u.

(** Some cycle has the greatest colour e. *)
Definition cycle {V} (G : game V) R e := exists s, path G R s e s.

(** The graph G[σ]: player j's moves are fixed, and the opponent keeps every edge. *)
Definition obeys {V} (G : game V) j (σ : V -> V) s t := owner G s = j -> t = σ s.

Definition solution_check {V} (G : game V) j (U : set V) σ :=
  U ⊆ states G /\
  (forall s, U s -> owner G s = j -> edge G s (σ s)) /\
  (forall s t, U s -> edge G s t -> obeys G j σ s t -> U t) /\
  (forall e, cycle (G ↾ U) (obeys G j σ) e -> favoured e = j).

Definition peaks {V} (G : game V) j σ (X : set V) : set V := fun v =>
  favoured (colour G v) = opponent j /\
  exists x e, X x /\ path G (obeys G j σ) x e v /\ e <= colour G v.

Definition tails {V} (G : game V) j σ (X : set V) : set V := fun t =>
  exists v, peaks G j σ X v /\ (t = v \/ exists e, path G (obeys G j σ) v e t /\ e <= colour G v).

(** U are the claimed regions, C the claimed cores, and σ the strategies. *)
Definition core_check {V} (G : game V) (U C : player -> set V) (σ : player -> V -> V) :=
  states G ⊆ U P0 ∪ U P1 /\ forall j, let i := opponent j in
    (forall s, states G s -> owner G s = j -> edge G s (σ j s)) /\
    solution_check G j (U j) (σ j) /\ C j ⊆ U j /\
    (forall e, ~ cycle (G ↾ tails G j (σ j) (C j)) (obeys G j (σ j)) e) /\
    (forall e, cycle (G ↾ tails (G ↾ U i) j (σ j) (U i ∖ C i)) (obeys G j (σ j)) e ->
      favoured e = j).

(** * Solving again after a bad layer: wincore_fast/core.py

    With σ winning all of G, the code finds [still_won] in the rest H by solving only the states
    that j cannot attract to those whose plays under σ stay in H. *)
Definition safe {V} (G : game V) j σ (H : set V) : set V := fun s =>
  H s /\ forall e t, path G (obeys G j σ) s e t -> H t.
Definition unknown {V} (G : game V) j σ (H : set V) : set V :=
  H ∖ Attr (G ↾ H) j (safe G j σ H).

(** The moves σ' with which the code goes on: the old ones where they are safe, the solver's on the
    unknown states, and between the two those of an attractor, taken in any order. *)
Definition patched {V} (G : game V) j σ (H : set V) σ' := let U := unknown G j σ H in
  (forall s, safe G j σ H s -> σ' s = σ s) /\
  solution_check (G ↾ U) j (W (G ↾ U) j) σ' /\
  exists rank : V -> nat, forall s, (H ∖ U ∖ safe G j σ H) s ->
    (owner G s = j -> edge (G ↾ H) s (σ' s)) /\
    forall t, edge (G ↾ H) s t -> obeys G j σ' s t -> ~ U t /\ rank t < rank s.

(** What holds at each turn of the loop. *)
Definition wins_all {V} (G : game V) j σ := parity_game G /\ solution_check G j (states G) σ.
