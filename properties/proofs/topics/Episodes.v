(** B lies in the attractor of F, F lies in L, and L lies in W. *)

From Wincore Require Export Forcing Steps Beyond.

Lemma favoured_max j a b : favoured a = j -> favoured b = j -> favoured (max a b) = j.
Proof. now destruct (Nat.max_dec a b) as [-> | ->]. Qed.

Lemma leads_up_to_peak j π k : leads_up_to j π k <-> favoured (max (π 0) (peak π 0 k)) = j.
Proof.
  assert (Top : greatest (fun c => exists m, m <= k /\ π m = c) (max (π 0) (peak π 0 k))).
  { split.
    - destruct k; [exists 0; simpl; lia|].
      destruct (peak_reached π 0 (S k)) as (m & ? & ?); [lia|].
      destruct (le_lt_dec (peak π 0 (S k)) (π 0)); [exists 0 | exists m]; lia.
    - intros c ([|m] & ? & <-); [lia|]. pose proof (peak_above π 0 k (S m)). lia. }
  split; [|now exists (max (π 0) (peak π 0 k))].
  intros (e & Top' & ?). now rewrite (greatest_unique _ _ _ Top Top').
Qed.

Section Episodes.
Context {V : Type} (G : game V) (j : player).
Hypothesis Game : parity_game G.

Lemma F_in_L : F G j ⊆ L G j.
Proof.
  intros s (X & Xs & Returns). exists X. split; [easy|].
  intros t Xt. apply (ensures_mono (Returns t Xt)). auto.
Qed.

(** ** Soundness *)

Lemma lingering_wins ρ : play G ρ -> lingers j (colours G ρ) -> Ω j (colours G ρ).
Proof.
  intros Path (k & _ & Own). destruct (play_bounded Game Path) as [d Bound].
  destruct (limit_exists (colours G ρ) d 0) as [e Limit]; [auto|].
  apply Ω_limit. exists e. split; [easy|].
  destruct (proj1 Limit k) as (m & ? & <-). auto.
Qed.

(** If episodes lead from a set back into it, then some state of it lies on a cycle that j wins.
    Take a state of least colour. Either it is one, or the episodes from it form a smaller set. *)
Lemma episodes_close_a_cycle R (Y : set V) : finite Y ->
  (forall s, Y s -> exists t e, Y t /\ path G R s e t /\ favoured (max (colour G s) e) = j) ->
  forall s, Y s -> exists t e, Y t /\ path G R t e t /\ favoured e = j.
Proof.
  revert Y. refine (finite_induction _ _). intros Y IH Returns s Ys.
  destruct (least_exists (fun c => exists t, Y t /\ colour G t = c) (colour G s))
    as (c & (t & Yt & <-) & Least); [eauto|].
  set (Later := fun u => Y u /\ exists e, path G R t e u /\ favoured e = j).
  destruct (classic (Later t)) as [(_ & e & ? & ?)|Never]; [eauto|].
  destruct (Returns t Yt) as (u & e & Yu & First & Fav).
  destruct (IH Later t) with (s := u) as (v & e' & [? _] & ?); [now intros ? [] | easy | easy |..].
  - intros v (Yv & e1 & To & ?). destruct (Returns v Yv) as (w & e2 & ? & On & ?).
    exists w, e2. split; [|easy]. split; [easy|].
    exists (max e1 e2). split; [apply (path_join To On)|]. pose proof (proj2 (path_end To)).
    replace (max e1 e2) with (max e1 (max (colour G v) e2)) by lia. now apply favoured_max.
  - split; [easy|]. exists e. split; [easy|]. pose proof (proj2 (path_end First)).
    assert (colour G t <= colour G u) by eauto. now rewrite Nat.max_r in Fav by lia.
  - eauto.
Qed.

(** Otherwise the opponent's winning plan would allow such a cycle, or a play that lingers. *)
Lemma L_in_W : L G j ⊆ W G j.
Proof.
  intros s (X & Xs & Returns).
  destruct (W_total j Game (proj1 (Returns s Xs))) as [|Lost]; [easy | exfalso].
  destruct (wins_plan Game (W_wins (opponent j) Game)) as (R & Plan & Stays & Wins).
  destruct (episodes_close_a_cycle R (X ∩ W G (opponent j))) with (s := s)
    as (t & e & [_ Lost'] & Cycle & Fav); [| |easy|].
  - destruct Game as [[l Covers] _]. exists l. intros t [_ ?%W_state]. auto.
  - intros t [Xt Lost']. destruct (plan_meets Plan (Returns t Xt))
      as (ρ & Follows & <- & [(k & ? & Leads%leads_up_to_peak & ?)|Lingers]).
    + exists (ρ k), (peak (colours G ρ) 0 k). split; [split; [easy|] | split; [|easy]].
      * apply (follows_stays (W G (opponent j)) 0 Follows Lost'); [eauto | lia].
      * now apply (path_of_play 0 k).
    + destruct (Ω_exclusive j _ (lingering_wins ρ (follows_play Follows) Lingers)). auto.
  - destruct (colours_bounded Game) as [d Bound].
    destruct (joined_play (R := R) (j := j) (T := eq t) (s := t) Bound)
      as (ρ & Follows & <- & Won & _); [intros ? <-; eauto | easy |].
    apply (Ω_exclusive j _ Won). auto.
Qed.

(** ** B and F

    Cut each dominating sequence where its greatest colour so far first favours j. The state there
    has that very colour, and the sequence can still be closed from it. *)
Definition cut : set V := fun t => favoured (colour G t) = j /\ entry G j (B G j) t.

Lemma closes_at_a_cut : forall v s, closes G j (B G j) v s ->
  (favoured v = j -> v = colour G s) -> closes G j cut v s.
Proof.
  assert (Now : forall v s, closes G j (B G j) v s -> favoured v = j -> v = colour G s ->
                  closes G j cut v s).
  { intros v s Closes Fav ->. apply closes_now; [apply (closes_state Closes) | easy..]. }
  apply (closes_induction (fun v s => (favoured v = j -> v = colour G s) -> closes G j cut v s)).
  - intros v s ? ? ? ?. apply Now; auto. now apply closes_now.
  - intros v s Step Own. destruct (classic (favoured v = j)) as [|Other].
    + apply Now; auto. apply (closes_step Game), (step_mono Step). tauto.
    + apply (closes_step Game), (step_mono Step). intros t _ [_ IH]. apply IH.
      now destruct (Nat.max_dec v (colour G t)) as [-> | ->].
Qed.

Lemma closes_higher Z w : favoured w = j ->
  forall v s, closes G j Z v s -> closes G j Z (max w v) s.
Proof.
  intros Fav. apply closes_induction.
  - intros v s ? ? ?. apply closes_now; auto using favoured_max.
  - intros v s Step. apply (closes_step Game), (step_mono Step).
    intros t _ [_ ?]. now rewrite <- Nat.max_assoc.
Qed.

Lemma steps_to_a_cut : forall v s, closes G j (B G j) v s -> favoured v = j ->
  force_step G j (fun t => closes G j cut (max v (colour G t)) t) s.
Proof.
  refine (closes_induction _ _ _).
  - intros v s _ Bs Fav _. apply (step_mono (B_step Game s Bs)). intros t _ Entry.
    now apply closes_higher, closes_at_a_cut.
  - intros v s Step _. apply (step_mono Step). intros t _ [Closes IH].
    destruct (classic (favoured (max v (colour G t)) = j)); [apply (closes_step Game); auto|].
    now apply closes_at_a_cut.
Qed.

Lemma cut_in_F : cut ⊆ F G j.
Proof.
  intros s Cut. exists cut. split; [easy|]. clear s Cut. intros s [Fav Entry].
  assert (There : cut ⊆ ensures G j (fun ρ => cut (ρ 0))).
  { intros t Cut. eapply ensures_mono; [|intros ρ _ ->; easy].
    apply (ensures_steps (fun _ _ _ => True)); [|apply (closes_state (proj2 Cut))].
    intros. now apply step_all. }
  eapply ensures_mono.
  - apply (ensures_after_step G j Game (fun t ρ => exists k,
      favoured (max (max (colour G s) (colour G t)) (peak (colours G ρ) 0 k)) = j /\
      cut (suffix k ρ 0))).
    apply (step_mono (steps_to_a_cut _ _ Entry Fav)). intros t _.
    apply (closes_then G j Game There).
  - intros ρ _ <- (k & Leads & Cut). exists (S k). split; [lia|]. split.
    + apply leads_up_to_peak. now rewrite peak_first, Nat.max_assoc.
    + unfold suffix in Cut. now rewrite Nat.add_0_r in Cut.
Qed.

Lemma B_in_Attr_F : B G j ⊆ Attr G j (F G j).
Proof.
  intros s Bs. apply (Attr_mono (T := cut) Game); [intros; now apply cut_in_F|].
  apply (Attr_step Game), (step_mono (B_step Game s Bs)). intros t _ Entry.
  now apply (closes_in_Attr Game (colour G t)), closes_at_a_cut.
Qed.

End Episodes.
