(** nesting.py and solutions.py *)

From Wincore Require Export Games.
Local Open Scope Z_scope.

Section Nesting.
Variable n : Nesting'.
Notation place s := (Nesting'place n).[s].
Notation stop p := (Nesting'end n).[p].
Notation outer p := (Nesting'outer n).[p].
Notation limit p := (Nesting'bound n).[p].
Notation count := (len (Nesting'end n)).

Definition nests states := len (Nesting'place n) = states /\ len (Nesting'bound n) = count /\
  (forall s, 0 <= s < states -> 0 <= place s < count) /\
  forall p q, 0 <= p < count -> p <= q < stop p -> limit q <= limit p.

Let linked p := p < stop p <= count /\ 0 <= outer p <= p /\ limit p <= limit (outer p) /\
  (p + 1 < stop p -> outer (p + 1) = p) /\ (stop p < stop (outer p) -> outer (stop p) = outer p).

(** From p, walk to q: into the span of p if q lies there, and else on to the next one. *)
Lemma links_bound_spans : (forall p, 0 <= p < count -> linked p) -> forall p q, 0 <= p < count ->
  (p <= q < stop p -> limit q <= limit p) /\
  (p <= q < stop (outer p) -> limit q <= limit (outer p)).
Proof.
  intros Links p q. remember (Z.to_nat (q - p)) as d eqn:Far. revert p Far.
  induction d as [d IH] using lt_wf_ind. intros p -> Place.
  destruct (Links p Place) as (? & ? & ? & First & Next).
  assert (Inside : p <= q < stop p -> limit q <= limit p).
  { intros. destruct (Z.eq_dec q p) as [->|]; [easy|]. rewrite <- First at 1 by lia.
    apply (IH (Z.to_nat (q - (p + 1)))); rewrite ?First; lia. }
  split; [easy|]. intros. destruct (Z_lt_le_dec q (stop p)); [lia|].
  destruct (Links (outer p)) as [? _]; [lia|]. rewrite <- Next by lia.
  apply (IH (Z.to_nat (q - stop p))); rewrite ?Next; lia.
Qed.

Lemma is_nesting_checks states : 0 <= states -> checks (is_nesting' n states) (nests states).
Proof.
  intros. enter. run. loop (fun s => 0 <= place s < count).
  { intros s ? _. run. lia. }
  intros Placed. run. loop linked.
  { intros p ? Before.
    assert (0 <= outer p < p -> stop (outer p) <= count) by (intros [? _]%Before; lia).
    assert (outer p = p -> stop (outer p) = stop p) by congruence.
    run. unfold linked. lia. }
  intros Links. run. intros _. do 2 (split; [lia|]). split; [easy|].
  intros p q Place. apply (links_bound_spans Links p q Place).
Qed.

Definition allowed g x s t := (odd (value g s x) -> value g s x <= limit (place s)) /\
  (place s < place t \/ place s < stop (place t) /\ limit (place t) < value g t x).

Lemma allows_checks g x s t : well_formed g -> nests (size g) -> is_player x ->
  is_state g s -> is_state g t -> checks (allows' g n x s t) (allowed g x s t).
Proof.
  intros Formed (? & ? & Placed & _) Player Ss St.
  pose proof (Placed s Ss). pose proof (Placed t St).
  enter. run. unfold allowed, odd. lia.
Qed.

Lemma allowed_play_wins {g j ρ} : nests (size g) -> play (game_in g) ρ ->
  (forall k, allowed g (number j) (ρ k) (ρ (S k))) -> ~ Ω (opponent j) (colours (game_in g) ρ).
Proof.
  intros (_ & _ & Placed & Spans) Path Allowed.
  apply (nested_play_wins j _ (fun k => place (ρ k)) (fun p => stop p) (fun p => limit p) count);
    [intro; apply Placed, Path | easy |].
  intros k. specialize (Allowed k). unfold allowed in Allowed. now rewrite !value_for in Allowed.
Qed.
End Nesting.
#[export] Hint Extern 1 (checks (is_nesting' _ _) _) => apply is_nesting_checks, len_fits : checks.
#[export] Hint Extern 1 (checks (allows' _ _ _ _ _) _) =>
  apply allows_checks; auto 1 with checks nocore : checks.

Notation winner a s := (Answer'winner a).[s].
Notation move a s := (Answer'move a).[s].

(** The fact that a call on this path has accepted. *)
Ltac accepted lemma := apply (checks_shows lemma); lia.

(** Soundness needs one direction. The other says that no right move is refused. *)
Lemma is_edge_decides g s t : well_formed g -> is_state g s ->
  exists b, _is_edge' g s t = Some b /\ (b = true <-> edge (game_in g) s t).
Proof.
  intros Formed Ss. pose proof (edges_of Formed Ss). enter. run. loop (fun e => target g e <> t).
  - intros e E _. run; [|lia]. replace t with (target g e) by lia.
    split; [intros _; apply (edge_at Formed Ss E) | easy].
  - intros None. run. split; [easy|]. now intros (_ & _ & e & ?%None & ?).
Qed.

Lemma is_edge_checks g s t : well_formed g -> is_state g s ->
  checks (_is_edge' g s t) (edge (game_in g) s t).
Proof.
  intros Formed Ss. destruct (is_edge_decides g s t Formed Ss) as (b & ? & []). now exists b.
Qed.
#[export] Hint Extern 1 (checks (_is_edge' _ _ _) _) => apply is_edge_checks; assumption : checks.

Definition may_take g a n s t := winner a t = winner a s /\ allowed n g (winner a s) s t.

Lemma may_take_checks g a n s t : well_formed g -> nests n (size g) ->
  len (Answer'winner a) = size g -> is_state g s -> is_player (winner a s) -> is_state g t ->
  checks (_may_take' g a n s t) (may_take g a n s t).
Proof.
  intros Formed Nests ? Ss Player St. enter. run. split; [lia|].
  accepted (allows_checks n g _ s t Formed Nests Player Ss St).
Qed.

Definition solved_at g a n s := let is_own := (Graph'owner g).[s] = winner a s in
  -1 <= winner a s <= 1 /\ (move a s <> -1 \/ is_own -> edge (game_in g) s (move a s)) /\
  (is_own -> may_take g a n s (move a s)) /\
  (~ is_own -> winner a s <> -1 -> forall e, is_edge_of g s e -> may_take g a n s (target g e)).

Record solved g a n : Prop := {
  solved_formed : well_formed g;
  solved_nests : nests n (size g);
  solved_winners : len (Answer'winner a) = size g;
  solved_moves : len (Answer'move a) = size g;
  solved_states : forall s, is_state g s -> solved_at g a n s }.
Arguments solved_formed {g a n}. Arguments solved_nests {g a n}. Arguments solved_winners {g a n}.
Arguments solved_moves {g a n}. Arguments solved_states {g a n}.

Lemma check_solution_checks g a n : checks (check_solution' g a n) (solved g a n).
Proof.
  enter. run. pose proof (len_fits (Graph'owner g)) as [Size _].
  assert (Formed : well_formed g) by accepted (is_game_checks g).
  assert (Nests : nests n (size g)) by accepted (is_nesting_checks n _ Size).
  assert (len (Answer'winner a) = size g /\ len (Answer'move a) = size g) as [Winners ?] by lia.
  clear H H0. loop (solved_at g a n); [|intros; run; now constructor].
  intros s Ss _. pose proof (edges_of Formed Ss).
  pose proof (proj1 (proj1 (proj2 (proj2 Formed)) s Ss)) as Owner.
  pose proof (checks_shows (is_edge_checks g s (move a s) Formed Ss)) as Legal.
  assert (accepts (_is_edge' g s (move a s)) = true -> is_state g (move a s))
    by (intros E%Legal; apply E).
  pose proof (fun t => may_take_checks g a n s t Formed Nests Winners Ss) as Takes. run.
  1: loop (fun e => may_take g a n s (target g e)).
  1: { intros e E _. pose proof (target_is_state Formed Ss E) as St. run.
       accepted (Takes _ ltac:(auto with checks) St). }
  1: intros Edges; run.
  all: split; [lia|]; split; [intros; apply Legal; lia|]; split; intros; auto; try lia.
  accepted (Takes (move a s) ltac:(auto with checks) ltac:(lia)).
Qed.
#[export] Hint Resolve check_solution_checks : checks.

Section Solved.
Context {g : Graph'} {a : Answer'} {n : Nesting'} (Solved : solved g a n).
Notation G := (game_in g).
Let Formed := solved_formed Solved.

Lemma region_iff j s : region_in a j s <-> is_state g s /\ winner a s = number j.
Proof. unfold region_in. now rewrite (solved_winners Solved). Qed.

Lemma solved_move {j s} : region_in a j s -> owner G s = j -> edge G s (move a s).
Proof.
  intros [Ss Wins]%region_iff Own%(owner_iff Formed j Ss). apply (solved_states Solved s Ss).
  right. congruence.
Qed.

Lemma solved_step {j s t} : region_in a j s -> edge G s t -> obeys G j (moves_in a []) s t ->
  region_in a j t /\ allowed n g (number j) s t.
Proof.
  intros [Ss Wins]%region_iff (_ & St & e & E & Target) Obeys.
  enough (may_take g a n s t) as Takes
    by (unfold may_take in Takes; now rewrite region_iff, <- Wins).
  destruct (solved_states Solved s Ss) as (_ & _ & Move & Edges).
  pose proof (owner_iff Formed j Ss) as Owner. rewrite <- Wins in Owner.
  destruct (classic (owner G s = j)) as [Own|Other]; [rewrite (Obeys Own); tauto|].
  rewrite <- Target. apply Edges; [tauto | rewrite Wins; now destruct j | easy].
Qed.

Lemma solved_stays {j ρ} k : follows G (obeys G j (moves_in a [])) ρ -> region_in a j (ρ k) ->
  forall m, (k <= m)%nat -> region_in a j (ρ m).
Proof.
  intros Follows Start. apply (follows_stays _ k Follows Start).
  intros s t E Obeys Inside. apply (solved_step Inside E Obeys).
Qed.

Lemma solved_play_wins {j ρ} k : follows G (obeys G j (moves_in a [])) ρ -> region_in a j (ρ k) ->
  Ω j (colours G ρ).
Proof.
  intros Follows Start. apply (won_from k).
  pose proof (follows_suffix k Follows (fun _ _ Obeys => Obeys)) as Later.
  destruct (play_bounded (formed_game Formed) (follows_play Later)) as [d Bound].
  destruct (Ω_total j _ d Bound) as [|Lost]; [easy|].
  destruct (allowed_play_wins n (j := j) (solved_nests Solved) (follows_play Later)); [|easy].
  intros m. apply solved_step; [apply (solved_stays k Follows Start); lia | apply Later..].
Qed.

Lemma solved_in_W j : region_in a j ⊆ W G j.
Proof.
  apply (wins_in_W (formed_game Formed)). exists (obeys G j (moves_in a [])). split.
  - intros s Inside. pose proof (proj1 (proj1 (region_iff j s) Inside)) as Ss.
    apply (step_mono (obeys_step (G := G) (σ := moves_in a []) Ss (solved_move Inside))).
    intros t E Obeys. split; [easy | apply (solved_step Inside E Obeys)].
  - intros ρ Follows Inside. now apply (solved_play_wins 0 Follows).
Qed.
End Solved.

Lemma solution_checker_is_sound g a n (G := game_in g) : check_solution' g a n = Some true ->
  well_formed g /\ parity_game G /\
  len (Answer'winner a) = size g /\ len (Answer'move a) = size g /\
  (forall s, states G s -> -1 <= winner a s <= 1 /\ (move a s = -1 \/ edge G s (move a s))) /\
  forall j s, region_in a j s -> W G j s /\ (owner G s = j -> edge G s (move a s)) /\
    forall ρ, Play G j s (moves_in a) ρ -> Ω j (colours G ρ).
Proof.
  intros Solved%(checks_sound (check_solution_checks g a n)).
  split; [apply Solved|]. split; [apply formed_game, Solved|]. do 2 (split; [apply Solved|]). split.
  - intros s (? & Legal & _)%(solved_states Solved). destruct (Z.eq_dec (move a s) (-1)); auto.
  - intros j s Inside. split; [now apply (solved_in_W Solved)|].
    split; [apply (solved_move Solved Inside)|].
    intros ρ [Follows <-]%(Play_obeys (σ := moves_in a [])).
    now apply (solved_play_wins Solved 0 Follows).
Qed.
