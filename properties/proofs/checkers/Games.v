(** games.py *)

From Wincore Require Export Values Checkers Running Accepted.
Local Open Scope Z_scope.

Notation size g := (len (Graph'owner g)).
Notation is_state g s := (0 <= s < size g).
Notation is_edge_of g s e := ((Graph'offsets g).[s] <= e < (Graph'offsets g).[s + 1]).
Notation target g e := (Graph'targets g).[e].

Lemma is_game_checks g : checks (is_game' g) (well_formed g).
Proof.
  enter. run.
  loop (fun s => 0 <= (Graph'owner g).[s] <= 1 /\ 0 <= (Graph'priority g).[s] /\
    0 <= (Graph'offsets g).[s] < (Graph'offsets g).[s + 1] /\
    (Graph'offsets g).[s + 1] <= len (Graph'targets g)).
  { intros s ? _. run. lia. }
  intros States. run. loop (fun e => is_state g (target g e)).
  { intros e ? _. run. lia. }
  intros Targets. run. intros _. do 2 (split; [lia|]). now split.
Qed.
#[export] Hint Resolve is_game_checks : checks.

Definition is_player x := 0 <= x <= 1.
#[export] Hint Extern 1 (is_player _) => unfold is_player in *; lia : gives checks.

Lemma player_of_number j : player_of (number j) = j.
Proof. now destruct j. Qed.

Lemma player_of_iff {x} j : is_player x -> player_of x = j <-> x = number j.
Proof.
  unfold is_player, player_of. destruct (Z.eqb_spec x 0), j; simpl; split; (easy || lia).
Qed.

Lemma number_opponent j : number (opponent j) = 1 - number j.
Proof. now destruct j. Qed.

(** The value of a state for the player with the number x. *)
Definition value g s x := worth (player_of x) (colour (game_in g) s).

Lemma value_for g s j : value g s (number j) = worth j (colour (game_in g) s).
Proof. unfold value. now rewrite player_of_number. Qed.

Section WellFormed.
Context {g : Graph'} (Formed : well_formed g).
Notation G := (game_in g).

Lemma edges_of {s} : is_state g s ->
  0 <= (Graph'offsets g).[s] < (Graph'offsets g).[s + 1] /\
  (Graph'offsets g).[s + 1] <= len (Graph'targets g) /\ len (Graph'offsets g) = size g + 1.
Proof. destruct Formed as (_ & ? & Each & _). intros (_ & _ & ? & ?)%Each. easy. Qed.

Lemma target_is_state {s e} : is_state g s -> is_edge_of g s e -> is_state g (target g e).
Proof. intros ?%edges_of ?. apply Formed. lia. Qed.

Lemma edge_at {s e} : is_state g s -> is_edge_of g s e -> edge G s (target g e).
Proof. intros Ss E. split; [easy|]. split; [apply (target_is_state Ss E) | now exists e]. Qed.

Lemma owner_iff {s} j : is_state g s -> owner G s = j <-> (Graph'owner g).[s] = number j.
Proof. intros Ss. apply player_of_iff. now apply Formed. Qed.

Lemma formed_game : parity_game G.
Proof.
  split.
  - exists (map Z.of_nat (seq 0 (Z.to_nat (size g)))). intros s Ss. simpl in Ss.
    apply in_map_iff. exists (Z.to_nat s). rewrite in_seq. lia.
  - intros s Ss. exists (target g (Graph'offsets g).[s]). apply edge_at; [easy|].
    pose proof (edges_of Ss). lia.
Qed.

Lemma colour_is {s} : is_state g s -> let priority := (Graph'priority g).[s] in
  0 <= priority < 2 ^ 63 /\
  Z.of_nat (colour G s) = if Graph'min_parity g =? 0 then priority else 2 ^ 63 - priority.
Proof.
  intros Ss. destruct Formed as (_ & _ & Each & _). destruct (Each s Ss) as (_ & ? & _).
  pose proof (item_fits (Graph'priority g) s). cbn [colour game_in]. destruct (_ =? 0); lia.
Qed.

Lemma worth_bounds {s} j : is_state g s -> - 2 ^ 62 <= worth j (colour G s) <= 2 ^ 62 + 1.
Proof. intros [? Is]%colour_is. unfold worth. rewrite Is. destruct (_ =? 0), j; lia. Qed.

Lemma value_gives s x : is_state g s -> is_player x -> value' g s x = Some (value g s x).
Proof.
  intros Ss Player. destruct (colour_is Ss) as [? Is]. pose proof (proj1 Formed).
  assert (Value : value g s x = Z.of_nat (colour G s) - MIDDLE' + x).
  { rewrite (proj1 (player_of_iff _ Player) eq_refl) at 2. reflexivity. }
  rewrite Value, Is. clear Value Is. unfold is_player in Player.
  apply gives_by. enter. unfold MIDDLE'. run; destruct (_ =? 0); (easy || lia).
Qed.

(** Under min parity, Ω of the colours says that the least recurring priority has j's parity. *)
Lemma least_priority_decides j ρ : is_min_parity g -> play G ρ ->
  let recurs p := forall n, exists k, (n <= k)%nat /\ (Graph'priority g).[ρ k] = p in
  Ω j (colours G ρ) <-> exists p, recurs p /\ (forall q, recurs q -> p <= q) /\ p mod 2 = number j.
Proof.
  intros Min%Z.eqb_neq Path recurs.
  assert (Is : forall k, Z.of_nat (colours G ρ k) = 2 ^ 63 - (Graph'priority g).[ρ k]).
  { intros k. destruct (colour_is (play_state Path k)) as [_ Is]. now rewrite Min in Is. }
  assert (Same : forall e, Inf (colours G ρ) e <-> recurs (2 ^ 63 - Z.of_nat e)).
  { intros e. split; intros Often n; destruct (Often n) as (k & ? & ?); exists k;
      specialize (Is k); lia. }
  assert (Onto : forall p, recurs p -> exists e, p = 2 ^ 63 - Z.of_nat e).
  { intros p Often. destruct (Often 0%nat) as (k & _ & <-).
    exists (colours G ρ k). rewrite Is. lia. }
  assert (Parity : forall e, favoured e = j <-> (2 ^ 63 - Z.of_nat e) mod 2 = number j).
  { intros e. rewrite favoured_worth. unfold even, worth. destruct j; cbn [number]; lia. }
  split.
  - intros (_ & e & [Often%Same Top] & Fav%Parity). eexists. split; [exact Often|]. split; [|easy].
    intros q Recurs. destruct (Onto q Recurs) as [e' ->]. apply Same, Top in Recurs. clear Fav. lia.
  - intros (p & Often & Least & Fav). destruct (Onto p Often) as [e ->].
    split; [apply (play_bounded formed_game Path)|]. exists e. split; [|now apply Parity].
    split; [now apply Same|]. intros e' ?%Same%Least. clear Fav. lia.
Qed.
End WellFormed.
#[export] Hint Extern 1 (value' _ _ _ = _) => apply value_gives; auto 1 with gives nocore : gives.

Definition is_worse one other :=
  (one <? other) && (other mod 2 =? 0) || (other <? one) && (one mod 2 =? 1).

Lemma is_worse_gives a b : is_worse' a b = Some (is_worse a b).
Proof. apply gives_by. enter. run. reflexivity. Qed.
#[export] Hint Resolve is_worse_gives : gives.

Lemma not_worse a b : is_worse a b = false -> no_worse a b.
Proof. rewrite no_worse_iff. unfold is_worse, even, odd. lia. Qed.
