(** The definitions of Steen Vester's "Winning Cores in Parity Games", in the paper's order.

    Sets of states are defined by plays and strategies, never by an algorithm.
    Colours may be 0 here; the one statement that needs them to start at 1 says so. *)

From Coq Require Import Arith List.
Import ListNotations.

Definition set (V : Type) := V -> Prop.
Notation "∅" := (fun _ => False).
Notation "X ∩ Y" := (fun s => X s /\ Y s) (at level 40, left associativity).
Notation "X ∪ Y" := (fun s => X s \/ Y s) (at level 50, left associativity).
Notation "X ∖ Y" := (fun s => X s /\ ~ Y s) (at level 50, left associativity).
Notation "X ⊆ Y" := (forall s, X s -> Y s) (at level 70, only parsing).
Notation "X ≡ Y" := (forall s, X s <-> Y s) (at level 70, only parsing).
Definition empty {V} (X : set V) := forall s, ~ X s.
Definition greatest (X : set nat) e := X e /\ forall e', X e' -> e' <= e.

(** * Section 2.1: games, plays and strategies *)

Inductive player := P0 | P1.
Definition opponent j := match j with P0 => P1 | P1 => P0 end.
(** [favoured e = j] is the paper's e ≡ j (mod 2). *)
Definition favoured e := if Nat.even e then P0 else P1.

Record game (V : Type) :=
  { states : set V; owner : V -> player; arrow : V -> V -> Prop; colour : V -> nat }.
Arguments states {V}. Arguments owner {V}. Arguments arrow {V}. Arguments colour {V}.

(** The relation R ⊆ S × S: the arrows between states. *)
Definition edge {V} (G : game V) s t := states G s /\ states G t /\ arrow G s t.

(** Definition 1: S is finite and R is total. *)
Definition parity_game {V} (G : game V) :=
  (exists l, forall s, states G s -> In s l) /\ (forall s, states G s -> exists t, edge G s t).
Definition has_size {V} (G : game V) n :=
  exists l, NoDup l /\ length l = n /\ forall s, states G s <-> In s l.

Definition play {V} (G : game V) (ρ : nat -> V) := forall k, edge G (ρ k) (ρ (S k)).
Definition suffix {X} n (ρ : nat -> X) := fun k => ρ (n + k).
Definition colours {V} (G : game V) (ρ : nat -> V) := fun k => colour G (ρ k).

(** The objectives, on sequences of colours. The first colour does not count in Λ. *)
Definition Inf (π : nat -> nat) e := forall n, exists k, n <= k /\ π k = e.
Definition Ω j (π : nat -> nat) :=
  (exists d, forall k, π k <= d) /\ exists e, greatest (Inf π) e /\ favoured e = j.
Definition Λ j (π : nat -> nat) :=
  Ω j π /\ exists e, greatest (fun c => exists k, 0 < k /\ π k = c) e /\ favoured e = j.

(** A strategy sees the whole history: the earlier states, and the current one. *)
Definition strategy {V} (G : game V) j (σ : list V -> V -> V) :=
  forall past s, states G s -> owner G s = j -> edge G s (σ past s).
Definition memoryless {V} (σ : list V -> V -> V) := forall past past' s, σ past s = σ past' s.

(** Play(G, s, σ) *)
Definition Play {V} (G : game V) j s (σ : list V -> V -> V) ρ :=
  play G ρ /\ ρ 0 = s /\ forall k, owner G (ρ k) = j -> ρ (S k) = σ (map ρ (seq 0 k)) (ρ k).

(** The states from which player j has a strategy all of whose plays are in P. *)
Definition ensures {V} (G : game V) j (P : set (nat -> V)) : set V := fun s =>
  states G s /\ exists σ, strategy G j σ /\ forall ρ, Play G j s σ ρ -> P ρ.

Definition W {V} (G : game V) j := ensures G j (fun ρ => Ω j (colours G ρ)).

(** * Sections 2.2 to 2.4: subgames, attractors, closed sets and dominions *)

Definition restrict {V} (G : game V) (X : set V) :=
  {| states := X; owner := owner G; arrow := arrow G; colour := colour G |}.
Notation "G ↾ X" := (restrict G X) (at level 55).
Notation "G ⊖ X" := (G ↾ (states G ∖ X)) (at level 55).

(** The two sets that Definition 2 adds in each round: j forces X in exactly one step. *)
Definition force_step {V} (G : game V) j (X : set V) : set V := fun s =>
  states G s /\ (owner G s = j -> exists t, edge G s t /\ X t)
             /\ (owner G s <> j -> forall t, edge G s t -> X t).

Fixpoint Attr_i {V} (G : game V) j (T : set V) i : set V :=
  match i with
  | 0 => states G ∩ T
  | S i => Attr_i G j T i ∪ force_step G j (Attr_i G j T i)
  end.
Definition Attr {V} (G : game V) j T : set V := fun s => exists i, Attr_i G j T i s.

(** The paper's formula and its prose give different positive attractors. *)
Definition Attr_plus_by_formula {V} (G : game V) j T := Attr G j (force_step G j T).
Definition Attr_plus_by_prose {V} (G : game V) j T := force_step G j (Attr G j T).

Definition closed {V} (G : game V) j (T : set V) := T ⊆ force_step G j T.
Definition dominion {V} (G : game V) j (T : set V) :=
  T ⊆ ensures G j (fun ρ => Ω j (colours G ρ) /\ forall k, T (ρ k)).

(** * Section 3: dominating sequences *)

(** The part of a play from index a to index b. The colour at a does not count. *)
Definition dominating j (π : nat -> nat) a b :=
  exists e, greatest (fun c => exists k, a < k <= b /\ π k = c) e /\ favoured e = j.

Definition begins_with n j π :=
  exists i, i 0 = 0 /\ forall l, l < n -> i l < i (S l) /\ dominating j π (i l) (i (S l)).
Definition begins_with_infinitely_many j π :=
  exists i, i 0 = 0 /\ forall l, i l < i (S l) /\ dominating j π (i l) (i (S l)).

(** * Section 4: the winning core, fatal attractors, and the sequence A^i *)

Definition A {V} (G : game V) j := ensures G j (fun ρ => Λ j (colours G ρ)).

Definition fatal_attractor {V} (G : game V) j (X : set V) :=
  exists e, favoured e = j /\ (forall s, X s -> colour G s = e) /\
    X ⊆ ensures G j (fun ρ => exists k, 0 < k /\ X (ρ k) /\ forall m, m < k -> colour G (ρ m) <= e).

Definition coloured {V} (G : game V) e : set V := fun s => states G s /\ colour G s = e.
Definition largest_colour {V} (G : game V) := greatest (fun e => exists s, coloured G e s).

(** The three guarantees of Theorem 2. *)
Definition three_guarantees {V} (G : game V) j σ := forall s ρ, Play G j s σ ρ ->
  (A G j s -> Λ j (colours G ρ)) /\
  (W G j s -> Ω j (colours G ρ)) /\
  (~ A G (opponent j) s -> ~ Λ (opponent j) (colours G ρ)).

(** Section 4.2: the place of κ(π) in player j's order of the four sets, and π ≤_j π'. *)
Definition κ j π place := let i := opponent j in
  place = 0 /\ Λ i π \/ place = 1 /\ (Ω i ∖ Λ i) π \/
  place = 2 /\ (Ω j ∖ Λ j) π \/ place = 3 /\ Λ j π.
Definition no_better j π π' := exists a b, κ j π a /\ κ j π' b /\ a <= b.

(** An optimal strategy, as printed: against each opposing strategy, no other does better. *)
Definition optimal {V} (G : game V) j best := strategy G j best /\
  forall s σ τ ρ ρ', strategy G j σ -> strategy G (opponent j) τ ->
    Play G j s σ ρ -> Play G (opponent j) s τ ρ ->
    Play G j s best ρ' -> Play G (opponent j) s τ ρ' -> no_better j (colours G ρ) (colours G ρ').

Definition A_i {V} (G : game V) j i := ensures G j (fun ρ => begins_with i j (colours G ρ)).

(** * Section 5: ParityGameSolver (Figure 6), and the product game *)

Inductive ParityGameSolver {V} (G : game V) : set V -> set V -> Prop :=
| core_empty : empty (A G P0) -> ParityGameSolver G ∅ (states G)
| core_removed W0 W1 : ~ empty (A G P0) ->
    ParityGameSolver (G ⊖ Attr G P0 (A G P0)) W0 W1 ->
    ParityGameSolver G (Attr G P0 (A G P0) ∪ W0) W1.

Definition product {V} (G : game V) j d : game (V * nat) :=
  {| states := fun '(s, v) => states G s /\ v <= d;
     owner := fun '(s, _) => owner G s;
     arrow := fun '(s, v) '(t, w) => arrow G s t /\ w = max v (colour G t);
     colour := fun '(s, v) =>
       match favoured v, j with P0, P0 | P1, P1 => colour G s | _, _ => v end |}.

(** * Section 6: the approximation, the reward order, and PartialSolver (Figure 8) *)

Fixpoint B_i {V} (G : game V) j i : set V :=
  match i with
  | 0 => states G
  | S i => B_i G j i ∩
      ensures G j (fun ρ => exists k, dominating j (colours G ρ) 0 k /\ B_i G j i (ρ k))
  end.
Definition B {V} (G : game V) j : set V := fun s => forall i, B_i G j i s.

(** Attr_j(G†_j, T × [1, d]_j) *)
Definition product_attractor {V} (G : game V) j d (T : set V) :=
  Attr (product G j d) j (fun '(s, v) => T s /\ 1 <= v /\ favoured v = j).

Definition reward_less j v u := v < u /\ favoured u = j \/ u < v /\ favoured v = opponent j.

Inductive PartialSolver {V} (G : game V) : set V -> set V -> Prop :=
| removed_for_0 W0 W1 : ~ empty (B G P0) ->
    PartialSolver (G ⊖ Attr G P0 (B G P0)) W0 W1 -> PartialSolver G (Attr G P0 (B G P0) ∪ W0) W1
| removed_for_1 W0 W1 : empty (B G P0) -> ~ empty (B G P1) ->
    PartialSolver (G ⊖ Attr G P1 (B G P1)) W0 W1 -> PartialSolver G W0 (Attr G P1 (B G P1) ∪ W1)
| both_empty : empty (B G P0) -> empty (B G P1) -> PartialSolver G ∅ ∅.
