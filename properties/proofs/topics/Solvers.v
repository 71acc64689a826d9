(** The paper's two solvers, and why the order of PartialSolver's removals does not matter.

    Any order ends in a residual subgame where B_0 and B_1 are empty. No order ever removes a state
    of such a subgame, because B_j and its attractor would survive in it. So all end in the same. *)

From Wincore Require Export Approximation.

Section Solvers.
Context {V : Type}.
Implicit Types (G : game V) (F H X : set V).

Lemma ParityGameSolver_correct G W0 W1 :
  ParityGameSolver G W0 W1 -> parity_game G -> W0 ≡ W G P0 /\ W1 ≡ W G P1.
Proof.
  induction 1 as [G Empty|G W0 W1 _ _ IH]; intros Game.
  - apply (A_empty_iff_W_empty _ _ Game) in Empty.
    split; intros s; specialize (Empty s); [|rewrite (W_opponent P0 Game s)]; tauto.
  - destruct (IH (rest_game _ _ Game)) as [Same0 Same1].
    destruct (removal_keeps_regions G P0 _ Game (A_in_W G P0)) as [Keeps0 Keeps1].
    split; intros s; [now rewrite Same0, Keeps0 | now rewrite Same1, Keeps1].
Qed.

Lemma ParityGameSolver_ends G : parity_game G -> exists W0 W1, ParityGameSolver G W0 W1.
Proof.
  revert G. refine (attractor_induction _ _). intros G Game IH.
  destruct (classic (empty (A G P0))) as [|Some]; [do 2 eexists; now apply core_empty|].
  pose proof Some as [s Core]%not_empty.
  destruct (IH P0 (A G P0) s (Attr_target (proj1 Core) Core)) as (W0 & W1 & ?).
  do 2 eexists. apply core_removed; eassumption.
Qed.

Lemma PartialSolver_ends G : parity_game G -> exists W0 W1, PartialSolver G W0 W1.
Proof.
  revert G. refine (attractor_induction _ _). intros G Game IH.
  assert (Next : forall j, ~ empty (B G j) ->
    exists W0 W1, PartialSolver (G ⊖ Attr G j (B G j)) W0 W1).
  { intros j [s Bs]%not_empty. apply (IH j _ s (Attr_target (B_state Bs) Bs)). }
  destruct (classic (empty (B G P0))) as [|Some]; [destruct (classic (empty (B G P1))) as [|Some]|].
  - do 2 eexists. now apply both_empty.
  - destruct (Next _ Some) as (? & ? & ?). do 2 eexists. apply removed_for_1; eassumption.
  - destruct (Next _ Some) as (? & ? & ?). do 2 eexists. apply removed_for_0; eassumption.
Qed.

Lemma PartialSolver_removes {G W0 W1} : PartialSolver G W0 W1 ->
  exists won, removals G won /\ won P0 ≡ W0 /\ won P1 ≡ W1.
Proof.
  assert (Part : forall G j, B G j ⊆ Attr G j (B G j)) by (intros ? j s Bs;
    now apply (Attr_target (B_state Bs))).
  induction 1 as [G W0 W1 _ _ (won & Run & Same0 & Same1)|G W0 W1 _ _ _
    (won & Run & Same0 & Same1)|].
  1, 2: eexists; split; [apply (one_removal _ _ _ _ (Part _ _) Run)|];
    split; intros s; simpl; rewrite ?Same0, ?Same1; intuition discriminate.
  exists (fun _ => ∅). split; [|easy]. apply nothing_to_remove. now intros [].
Qed.

(** ** The order of removals *)

Lemma removals_exist G : parity_game G -> exists won, removals G won.
Proof. intros (? & ? & (won & ? & _)%PartialSolver_removes)%PartialSolver_ends. now exists won. Qed.

Lemma removal_keeps_B G p X j : parity_game G -> X ⊆ W G p ->
  B G j ∖ Attr G p X ⊆ B (G ⊖ Attr G p X) j.
Proof.
  intros Game Sub s [Bs Out]. apply (B_residual Game (rest_residual Game Sub) Bs).
  split; [apply (B_state Bs) | easy].
Qed.

Lemma removal_keeps_opposing_B G j X : parity_game G -> X ⊆ W G j ->
  B (G ⊖ Attr G j X) (opponent j) ≡ B G (opponent j).
Proof.
  intros Game Sub s. split; [apply (B_up _ _ _ Game (rest_closed _ _ Game))|].
  intros Bs. apply removal_keeps_B; auto. split; [easy|].
  intros Won%(Attr_in_W Game Sub). apply (W_exclusive Won (B_in_W Game s Bs)).
Qed.

Definition stuck G F := residual G F /\ forall j, empty (B (G ↾ F) j).

Lemma part_in_W {G j X} : parity_game G -> X ⊆ Attr G j (B G j) -> X ⊆ W G j.
Proof. intros Game Part s ?%Part. now apply (Attr_in_W Game (B_in_W Game)). Qed.

Lemma removals_end_stuck {G won} : removals G won -> parity_game G ->
  exists F, stuck G F /\ forall p, won p ≡ W G p ∖ F.
Proof.
  induction 1 as [G Empty|G j X won Part _ IH]; intros Game.
  - exists (states G). unfold stuck, residual. rewrite restrict_all.
    split; [split; [split; [easy | split; [easy|]]|easy] | intros p s;
      pose proof (@W_state _ G p s); tauto].
    now intros j s t _ _ (_ & ? & _).
  - pose proof (part_in_W Game Part) as Won. pose proof (rest_residual Game Won) as Rest.
    destruct (IH (rest_game _ _ Game)) as (F & [(Sub & GameF & Keeps) Empty] & Same). simpl in Sub.
    exists F. split; [split; [split; [intros s ?%Sub; tauto | split; [easy|]] | easy]|].
    + intros p s t Fs Own E Wt. pose proof (proj2 (proj2 Rest) p s t (Sub s Fs) Own E Wt).
      apply (Keeps p s t Fs Own); [apply edge_down; auto | now apply (W_residual p Game Rest)].
    + intros p s. rewrite Same, (W_after_removal p Game Won s).
      pose proof (Attr_in_W Game Won s). pose proof (@W_exclusive _ G j s). specialize (Sub s).
      pose proof (opponent_differs j). destruct (player_cases p j) as [->| ->]; tauto.
Qed.

Lemma removals_spare_stuck {G won F} : removals G won -> parity_game G -> stuck G F ->
  forall p s, won p s -> ~ F s.
Proof.
  induction 1 as [|G j X won Part _ IH]; intros Game [Residual Empty]; [easy|].
  pose proof Residual as (Sub & GameF & Keeps). pose proof (part_in_W Game Part) as Won.
  assert (Spared : forall s, Attr G j X s -> ~ F s).
  { intros s In%(Attr_least Game Part) Fs.
    apply (Attr_down Sub GameF) in In; [| |easy].
    - revert s In Fs. apply (Attr_induction (fun s => ~ F s)).
      + intros s _ Bs Fs. apply (Empty j s), (B_residual Game Residual Bs Fs).
      + intros s (t & (_ & ? & _) & _ & ?)%(step_some GameF). easy.
    - intros u t Fu Own E Wt%(Attr_in_W Game (B_in_W Game)). apply (Keeps j u t Fu Own E Wt). }
  intros p s [[_ In]|Later]; [auto|]. apply (IH (rest_game _ _ Game)) with (p := p); [|easy].
  split; [|easy]. split; [intros u Fu; split; [auto | now intros ?%Spared]|]. split; [easy|].
  intros q u t Fu Own E [Wt _]%(W_after_removal q Game Won).
  apply (Keeps q u t Fu Own (edge_up (fun _ => @proj1 _ _) E) Wt).
Qed.

Lemma removals_agree {G won won'} : parity_game G -> removals G won -> removals G won' ->
  forall p, won p ⊆ won' p.
Proof.
  intros Game Run Run' p s Won. destruct (removals_end_stuck Run Game) as (F & _ & Same).
  destruct (removals_end_stuck Run' Game) as (F' & Stuck & Same'). apply Same'.
  split; [now apply Same | apply (removals_spare_stuck Run Game Stuck p s Won)].
Qed.

Lemma any_order G won W0 W1 : parity_game G -> removals G won -> PartialSolver G W0 W1 ->
  won P0 ≡ W0 /\ won P1 ≡ W1.
Proof.
  intros Game Run (won' & Run' & Same0 & Same1)%PartialSolver_removes.
  split; intros s; rewrite <- ?Same0, <- ?Same1; split; now apply (removals_agree Game).
Qed.

Lemma window_claim G j H kept good : parity_game G -> closed G j H ->
  last_round (G ↾ H) j kept good ->
  kept ⊆ Attr G j (B G j) /\ (empty kept <-> empty (B (G ↾ H) j)).
Proof.
  intros Game Closed Last. pose proof (closed_game Game Closed) as GameH.
  destruct (last_round_facts GameH Last) as (Gives & Sub & Inner & _).
  assert (Reach : kept ⊆ Attr (G ↾ H) j (B (G ↾ H) j)).
  { intros s Ks.
    apply (kept_is_dominion _ _ _ _ GameH Last), (Attr_target (closed_states Inner s Ks) Ks). }
  split; [|split].
  - intros s In%Reach%(Attr_up Game Closed). revert In. apply (Attr_mono Game).
    intros t _. now apply B_up.
  - now intros Empty s (t & _ & ?%Sub%Empty)%Gives%(step_some GameH).
  - intros Empty s In%Reach. revert s In. apply (Attr_induction ∅); [intros s _; apply Empty|].
    now intros s (t & _ & _ & ?)%(step_some GameH).
Qed.

(** ** PartialSolver is sound, and complete on Büchi games *)

Lemma PartialSolver_sound G W0 W1 : parity_game G -> PartialSolver G W0 W1 ->
  W0 ⊆ W G P0 /\ W1 ⊆ W G P1.
Proof.
  intros Game (won & Run & Same0 & Same1)%PartialSolver_removes.
  destruct (removals_end_stuck Run Game) as (F & _ & Same).
  split; intros s; rewrite <- ?Same0, <- ?Same1; now intros []%Same.
Qed.

(** Either player 0 attracts every state to colour 2, or player 1 can stay on colour 1. *)
Lemma buchi_has_B {G s} : parity_game G -> (forall s, states G s -> 1 <= colour G s <= 2) ->
  states G s -> exists j t, B G j t.
Proof.
  intros Game Colours Ss. set (rest := states G ∖ Attr G P0 (coloured G 2)).
  destruct (classic (empty rest)) as [Empty|[t Rest]%not_empty].
  - exists P0, s. apply (sustained_in_B (Z := states G) Game); [|easy..]. intros u Su _.
    apply (step_all Game Su). intros t (_ & St & _). pose proof (Colours t St).
    apply (top_layer_closes (e := 2) Game);
      [intros v; apply Colours | easy | intros; now apply Attr_target | | lia].
    apply NNPP. intro. now apply (Empty t).
  - exists P1, t. apply (sustained_in_B (Z := rest) Game); [|apply Rest|easy]. intros u _ Ru.
    apply (step_mono (rest_closed _ _ Game u Ru)). intros v _ [Sv Out]. apply closes_now; [easy..|].
    assert (colour G v <> 2) by (intro; now apply Out, Attr_target).
    pose proof (Colours v Sv). now replace (colour G v) with 1 by lia.
Qed.

Lemma PartialSolver_complete_on_buchi G W0 W1 : parity_game G ->
  (forall s, states G s -> 1 <= colour G s <= 2) -> PartialSolver G W0 W1 ->
    W0 ≡ W G P0 /\ W1 ≡ W G P1.
Proof.
  intros Game Colours (won & Run & Same0 & Same1)%PartialSolver_removes.
  destruct (removals_end_stuck Run Game) as (F & [(Sub & GameF & _) Empty] & Same).
  assert (None : empty F).
  { intros s Fs. destruct (buchi_has_B GameF (fun s Fs => Colours s (Sub s Fs)) Fs) as (j & t & Bt).
    apply (Empty j t Bt). }
  split; intros s; rewrite <- ?Same0, <- ?Same1, Same; specialize (None s); tauto.
Qed.

End Solvers.
