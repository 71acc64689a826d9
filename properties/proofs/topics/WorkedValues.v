(** The paper's worked values: by running the programs, and by single plays where there is none. *)

From Wincore Require Export Programs Figures.

Lemma by_running {X : set nat} {l} k : lists l X -> l = k -> is_exactly X k.
Proof. now intros ? <-. Qed.

Ltac by_running :=
  lazymatch goal with
  | |- is_exactly (W (game_of ?t) ?j) _ => apply (by_running _ (compute_W_spec t eq_refl j))
  | |- is_exactly (A (game_of ?t) ?j) _ => apply (by_running _ (compute_A_spec t eq_refl j))
  | |- is_exactly (B (game_of ?t) ?j) _ => apply (by_running _ (compute_B_spec t eq_refl j))
  | |- is_exactly (B_i (game_of ?t) ?j ?i) _ =>
    apply (by_running _ (compute_B_i_spec t eq_refl j i))
  end; vm_compute; reflexivity.
Ltac run := unfold figure_1, figure_4, figure_7, three_states; repeat apply conj; by_running.

Lemma figures_are_games : Forall parity_game [figure_1; figure_4; figure_7; three_states].
Proof. repeat (apply Forall_cons; [now apply total_game|]). constructor. Qed.

Lemma two_choices_is_a_game : parity_game two_choices.
Proof. now apply total_game. Qed.

Lemma figure_1_sets :
  is_exactly (W figure_1 P0) [0; 1; 2; 3] /\ is_exactly (A figure_1 P0) [2; 3] /\
    is_exactly (B figure_1 P0) [2; 3] /\
  is_exactly (W figure_1 P1) [4] /\ is_exactly (A figure_1 P1) [4] /\
    is_exactly (B figure_1 P1) [4].
Proof. run. Qed.

Lemma figure_1_fatal : fatal_attractor figure_1 P0 (eq 3).
Proof.
  exists 4. split; [easy|]. split; [now intros s <-|]. intros s <-.
  assert (Game : parity_game figure_1) by now apply total_game.
  apply (ensures_mono (plan_ensures (s := 3) (free_plan P0 Game) ltac:(simpl; lia))).
  intros ρ Path Start _. exists 1. destruct (Path 0) as (_ & _ & Next). rewrite Start in Next.
  destruct Next as [|[]]. repeat split; auto. intros m ->%Nat.lt_1_r. now rewrite Start.
Qed.

Lemma figure_4_sets :
  is_exactly (W figure_4 P0) [0; 1; 2; 3] /\ is_exactly (A figure_4 P0) [0; 3] /\
    is_exactly (B figure_4 P0) [].
Proof. run. Qed.

Lemma figure_4_B_i :
  is_exactly (B_i figure_4 P0 0) [0; 1; 2; 3] /\ is_exactly (B_i figure_4 P0 1) [0; 1; 3] /\
  is_exactly (B_i figure_4 P0 2) [0; 3] /\ is_exactly (B_i figure_4 P0 3) [3] /\
    is_exactly (B_i figure_4 P0 4) [].
Proof. run. Qed.

(** Player 1 owns every state, so what player 0 ensures holds of every play. *)
Lemma figure_4_every_play {P} ρ : ensures figure_4 P0 P (ρ 0) -> play figure_4 ρ -> P ρ.
Proof.
  intros (_ & σ & _ & All) Path. apply All. do 2 (split; [easy|]). intros k.
  pose proof (play_state Path k) as Sk. simpl in Sk.
  destruct (ρ k) as [|[|[|[|]]]]; easy || lia.
Qed.

(** The play 0 1 2 3 0 0 0 ... *)
Definition once_round k := if k <? 4 then k else 0.

Lemma once_round_play n : play figure_4 (suffix n once_round).
Proof.
  intros k. unfold suffix. rewrite Nat.add_succ_r.
  destruct (n + k) as [|[|[|[|]]]]; vm_compute; lia.
Qed.

Lemma figure_4_A_i :
  is_exactly (A_i figure_4 P0 0) [0; 1; 2; 3] /\ is_exactly (A_i figure_4 P0 1) [0; 1; 3] /\
  is_exactly (A_i figure_4 P0 2) [0; 3] /\ is_exactly (A_i figure_4 P0 3) [0; 3].
Proof.
  destruct figure_4_sets as (Region & Core & _).
  assert (One : is_exactly (A_i figure_4 P0 1) [0; 1; 3]) by (intros s;
    rewrite A_1_is_B_1; apply figure_4_B_i).
  assert (Two : is_exactly (A_i figure_4 P0 2) [0; 3]).
  { intros s. split; [now intros ?%Core; apply A_in_A_i|]. intros In.
    destruct (proj2 (One s) (A_i_decreases _ _ _ _ In)) as [|[<-|]];
      [now left | exfalso | now right].
    (* From state 1 the colours are 2, 3, 2, 2, ..., and two sequences would cover the 3. *)
    destruct (figure_4_every_play (suffix 1 once_round) In (once_round_play 1))
      as (cut & Start & Each).
    destruct (Each 0) as [? First], (Each 1) as [? Second]; auto.
    pose proof (dominating_join _ _ _ _ _ First Second) as (k & ? & Fav & Top)%dominating_at.
    specialize (Top 2 ltac:(lia)). destruct k as [|[|[|k]]]; [lia | | easy |];
      vm_compute in Top; lia. }
  split; [|split; [easy | split; [easy|]]]; intros s; split.
  - intros Won%Region. apply (ensures_mono Won). intros ρ _ _ _. now exists id.
  - intros [Ss _]. simpl in *. lia.
  - now intros ?%Core; apply A_in_A_i.
  - now intros ?%A_i_decreases%Two.
Qed.

Lemma figure_4_no_dominion : ~ dominion figure_4 P0 (A figure_4 P0).
Proof.
  destruct figure_4_sets as (_ & Core & _). intros Dominion.
  destruct (figure_4_every_play _ (Dominion 0 (proj1 (Core 0) (or_introl eq_refl)))
    (once_round_play 0)) as [_ Stays].
  specialize (Stays 1). apply Core in Stays. vm_compute in Stays. lia.
Qed.

Lemma figure_4_attractor_no_dominion : ~ dominion figure_4 P0 (Attr figure_4 P0 (A figure_4 P0)).
Proof.
  destruct figure_4_sets as (_ & Core & _). intros Dominion.
  assert (Start : Attr figure_4 P0 (A figure_4 P0) 0)
    by (apply Attr_target; [simpl; lia | apply Core; now left]).
  destruct (figure_4_every_play _ (Dominion 0 Start) (once_round_play 0)) as [_ Stays].
  (* Player 1 can stay in states 1 and 2. *)
  refine (closed_avoids_Attr (p := P1) (H := fun s => s = 1 \/ s = 2) _ _ 1 _ (Stays 1));
    [..|now left].
  - intros s [->| ->]; (split; [simpl; lia|]); (split; [|easy]); exists 2; vm_compute; lia.
  - intros s ? In%Core. simpl in In. lia.
Qed.

Lemma decides_nothing (G : game nat) : is_exactly (B G P0) [] /\ is_exactly (B G P1) [] ->
  PartialSolver G ∅ ∅.
Proof. intros [None0 None1]. apply both_empty; [now intros s ?%None0 | now intros s ?%None1]. Qed.

Lemma figure_4_undecided : PartialSolver figure_4 ∅ ∅.
Proof. apply decides_nothing. run. Qed.

Lemma three_states_undecided : is_exactly (W three_states P1) [0; 1; 2] /\
  PartialSolver three_states ∅ ∅.
Proof. split; [|apply decides_nothing]; run. Qed.

Lemma second_steps_differ : A_i three_states P1 2 1 /\ ~ B_i three_states P1 2 1.
Proof.
  assert (is_exactly (A three_states P1) [0; 1] /\ is_exactly (B_i three_states P1 2) [0])
    as [Core Second] by run.
  split; [apply A_in_A_i, Core; simpl; auto | now intros [|[]]%Second].
Qed.

(** Each colour has one state, and from none does its player force a sequence back to it. *)
Lemma figure_7_sets : is_exactly (A figure_7 P0) [0; 1; 3] /\
  is_exactly (B figure_7 P0) [0; 1; 3] /\
  forall j X, fatal_attractor figure_7 j X -> empty X.
Proof.
  split; [run|]. split; [run|]. intros j X Fatal s Xs.
  pose proof (fatal_dominates Fatal s Xs) as Returns. pose proof (proj1 Returns) as Ss.
  destruct Fatal as (e & Fav & Coloured & Inside). rewrite <- (Coloured s Xs) in Fav. subst j.
  assert (Only : forall u, X u -> In u [s]).
  { intros u Xu. generalize (Coloured s Xs) (Coloured u Xu) Ss (proj1 (Inside u Xu)).
    destruct s as [|[|[|[|]]]], u as [|[|[|[|]]]]; simpl; lia. }
  apply ensures_dominating in Returns; [|now apply total_game]. unfold figure_7 in *.
  apply entry_step_mono with (2 := Only), forces_dominating_spec in Returns; [|easy..].
  destruct s as [|[|[|[|]]]]; try (simpl in Ss; lia); now vm_compute in Returns.
Qed.

Lemma B_differs_from_A : exists (G : game nat) j s, parity_game G /\ A G j s /\ ~ B G j s.
Proof.
  destruct figure_4_sets as (_ & Core & None). exists figure_4, P0, 0.
  split; [now apply total_game|]. split; [apply Core; now left | now intros ?%None].
Qed.
