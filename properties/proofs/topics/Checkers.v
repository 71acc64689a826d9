(** The checkers accept exactly the right certificates.

    A play that breaks a guarantee ends up in a part of G[σ] that the checker searches, and has a
    cycle there. Conversely such a cycle, with the path that leads to it, is a play that does. *)

From Wincore Require Export Headlines.

Section Checkers.
Context {V : Type}.
Implicit Types (G : game V) (X : set V) (ρ : nat -> V).

Lemma Play_obeys {G j s σ ρ} : Play G j s (fun _ => σ) ρ <-> follows G (obeys G j σ) ρ /\ ρ 0 = s.
Proof.
  split; [intros (Path & ? & Obeys); split; [intros k; split; [|exact (Obeys k)]|]; easy|].
  intros [Follows ?]. split; [apply (follows_play Follows)|]. split; [easy|].
  intros k. apply (Follows k).
Qed.

Lemma obeys_step {G j σ s} :
  states G s -> (owner G s = j -> edge G s (σ s)) -> force_step G j (obeys G j σ s) s.
Proof.
  intros Ss Legal. split; [easy|]. split; [exists (σ s); split; [auto|easy] | now intros ? t _ ?].
Qed.

(** A play that stays in X from some point on, and that [p] wins, has a cycle of [p]'s in X. *)
Lemma cycle_inside {G R ρ p} X a : parity_game G -> follows G R ρ -> Ω p (colours G ρ) ->
  X ⊆ states G -> (forall k, a <= k -> X (ρ k)) -> exists e, cycle (G ↾ X) R e /\ favoured e = p.
Proof.
  intros [[l Covers] _] Follows Won Sub Inside. apply (cycle_of_play (ρ := suffix a ρ)).
  - exists l. auto.
  - now apply (follows_inside X a Follows).
  - now apply (Ω_suffix p (colours G ρ)).
Qed.

Lemma checked_play_wins {G j U σ ρ} a : parity_game G -> solution_check G j U σ ->
  follows G (obeys G j σ) ρ -> U (ρ a) -> Ω j (colours G ρ).
Proof.
  intros Game (Sub & _ & Stays & Cycles) Follows Start.
  destruct (play_bounded Game (follows_play Follows)) as [d Bound].
  destruct (Ω_total j _ d Bound) as [|Lost]; [easy|].
  destruct (cycle_inside U a Game Follows Lost Sub) as (e & Fav%Cycles & ?).
  - apply (follows_stays U a Follows Start). eauto.
  - destruct (opponent_differs j). congruence.
Qed.

Lemma solution_check_sound G j U σ : parity_game G -> solution_check G j U σ ->
  U ⊆ W G j /\ forall s ρ, U s -> Play G j s (fun _ => σ) ρ -> Ω j (colours G ρ).
Proof.
  intros Game Check.
  split; [|intros s ρ Us [Follows <-]%Play_obeys; now apply (checked_play_wins 0 Game Check)].
  apply (wins_in_W Game). exists (obeys G j σ). split.
  - destruct Check as (Sub & Legal & Stays & _). intros s Us.
    apply (step_mono (obeys_step (Sub s Us) (Legal s Us))). eauto.
  - intros ρ Follows Inside. now apply (checked_play_wins 0 Game Check).
Qed.

Lemma tails_state {G j σ X} : tails G j σ X ⊆ states G.
Proof.
  intros t (v & (_ & x & e & _ & Path & _) & [->|(e' & Path' & _)]); eapply path_end; eassumption.
Qed.

(** A play led by an opposing colour is in the tails from that colour on. *)
Lemma play_in_tails {G j σ X ρ} : follows G (obeys G j σ) ρ -> X (ρ 0) ->
  leads (opponent j) (colours G ρ) 1 -> exists a, forall k, a <= k -> tails G j σ X (ρ k).
Proof.
  intros Follows Start (a & Late & Fav & Top). exists a. intros k Later. exists (ρ a). split.
  - split; [easy|]. destruct (path_of_segment Follows Late) as (m & ? & Path).
    exists (ρ 0), (colours G ρ m). repeat split; auto. apply Top. lia.
  - destruct (Nat.eq_dec k a) as [->|]; [now left | right].
    destruct (path_of_segment (a := a) (b := k) Follows) as (m & ? & Path); [lia|].
    exists (colours G ρ m). split; [easy|]. apply Top. lia.
Qed.

(** C are the cores if the moves σ keep Λ from inside them, and spoil it from outside. *)
Lemma cores_by_plays {G} (σ : player -> V -> V) (C : player -> set V) :
  (forall j s, states G s -> owner G s = j -> edge G s (σ j s)) -> (forall j, C j ⊆ states G) ->
  (forall j ρ, follows G (obeys G j (σ j)) ρ -> C j (ρ 0) -> Λ j (colours G ρ)) ->
  (forall j ρ, follows G (obeys G j (σ j)) ρ -> Λ (opponent j) (colours G ρ) ->
    C (opponent j) (ρ 0)) ->
  forall j, C j ≡ A G j.
Proof.
  intros Legal Sub Keeps Spoils j s.
  assert (Plan : forall j, plan G j (obeys G j (σ j))).
  { intros p t St. apply (obeys_step St (Legal p t St)). }
  split.
  - intros Cs. apply (ensures_mono (plan_ensures (Plan j) (Sub j s Cs))). intros ρ _ <- ?. auto.
  - intros (ρ & Follows & <- & Won)%(plan_meets (Plan _)).
    rewrite <- (opponent_twice j) in Won |- *. auto.
Qed.

Section Sound.
Context {G : game V} {U C : player -> set V} {σ : player -> V -> V}.
Hypothesis (Game : parity_game G) (Check : core_check G U C σ).

Lemma checked_covers j s : states G s -> U j s \/ U (opponent j) s.
Proof. intros ?%(proj1 Check). destruct j; simpl; tauto. Qed.

Lemma checked_solution j : solution_check G j (U j) (σ j).
Proof. apply (proj2 Check j). Qed.

Lemma checked_regions j : U j ≡ W G j.
Proof.
  pose proof (fun j => proj1 (solution_check_sound _ _ _ _ Game (checked_solution j))) as Sound.
  intros s. split; [apply Sound|]. intros Won.
  destruct (checked_covers j s (W_state Won)) as [|Lost%Sound];
    [easy | destruct (W_exclusive Won Lost)].
Qed.

Lemma checked_core_play {j ρ} : follows G (obeys G j (σ j)) ρ -> C j (ρ 0) -> Λ j (colours G ρ).
Proof.
  intros Follows Start. destruct (proj2 Check j) as (_ & Solution & Sub & NoCycle & _).
  pose proof (checked_play_wins 0 Game Solution Follows (Sub _ Start)) as Won.
  apply Λ_leads. split; [easy|]. pose proof (proj1 Won) as [d Bound].
  destruct (leads_total j _ 1 d Bound) as [|Other]; [easy|].
  destruct (play_in_tails Follows Start Other) as [a Inside].
  now destruct (cycle_inside _ a Game Follows Won tails_state Inside) as (e & ?%NoCycle & _).
Qed.

Lemma checked_spoiling_play {j ρ} :
  follows G (obeys G j (σ j)) ρ -> Λ (opponent j) (colours G ρ) -> C (opponent j) (ρ 0).
Proof.
  intros Follows [Lost Leads]%Λ_leads. apply NNPP. intros Out.
  destruct (proj2 Check j) as (_ & Solution & _ & _ & Cycles). set (i := opponent j) in *.
  assert (Confined : forall k, U i (ρ k)).
  { intros k. destruct (checked_covers j (ρ k)) as [Uk|]; [apply Follows | | easy].
    destruct (Ω_exclusive j _ (checked_play_wins k Game Solution Follows Uk) Lost). }
  assert (Follows' : follows (G ↾ U i) (obeys G j (σ j)) ρ)
    by now apply (follows_inside _ 0 Follows).
  destruct (play_in_tails (G := G ↾ U i) (X := U i ∖ C i) Follows' (conj (Confined 0) Out) Leads)
    as [a Inside].
  destruct (cycle_inside (tails (G ↾ U i) j (σ j) (U i ∖ C i)) a Game Follows Lost)
    as (e & Fav%Cycles & ?);
    [intros s In%tails_state; apply (proj1 (checked_solution i) s In) | easy |].
  apply (opponent_differs j). fold i. congruence.
Qed.

Lemma checked_cores j : C j ≡ A G j.
Proof.
  apply (cores_by_plays σ C); [apply Check | | intros p ρ..].
  - intros p s Cs. destruct (proj2 Check p) as (_ & [InG _] & InU & _). auto.
  - apply checked_core_play.
  - apply checked_spoiling_play.
Qed.

Lemma checked_guarantees j : three_guarantees G j (fun _ => σ j).
Proof.
  intros s ρ [Follows <-]%Play_obeys. rewrite <- !checked_cores, <- checked_regions.
  split; [now apply checked_core_play|].
  split; [apply (checked_play_wins 0 Game (checked_solution j) Follows)|].
  now intros Out ?%(checked_spoiling_play Follows).
Qed.
End Sound.

(** ** No false alarm *)

Lemma solution_check_complete G j U σ : parity_game G -> U ≡ W G j -> strategy G j (fun _ => σ) ->
  (forall s ρ, U s -> Play G j s (fun _ => σ) ρ -> Ω j (colours G ρ)) -> solution_check G j U σ.
Proof.
  intros Game Same Legal Wins. assert (Sub : U ⊆ states G) by now intros s ?%Same%W_state.
  split; [easy|]. split; [intros; apply (Legal []); auto|]. split.
  - intros s t Us E Obeys. apply Same. split; [apply E|]. exists (fun _ => σ). split; [easy|].
    intros ρ [Follows <-]%Play_obeys.
    apply (Ω_suffix j (colours G (prepend s ρ)) 1), (Wins s); [easy|].
    apply Play_obeys. split; [now apply follows_prepend | easy].
  - intros e [s Loop]. pose proof (path_start Loop) as Us. apply (path_up Sub) in Loop.
    destruct (lasso Loop Loop (le_n e)) as (ρ & Follows & Start & Won & _).
    destruct (player_cases (favoured e) j) as [|Fav]; [easy|]. rewrite Fav in Won.
    destruct (Ω_exclusive j _ (Wins s ρ Us (proj2 Play_obeys (conj Follows Start))) Won).
Qed.

Lemma path_through_top {G R s e u} : path G R s e u ->
  exists t, states G t /\ colour G t = e /\ (t = u \/ exists e', path G R t e' u /\ e' <= e).
Proof.
  induction 1 as [s t E|s t e u E ? Path (t' & ? & ? & Rest)]; [exists t; split; [apply E | auto]|].
  destruct (le_lt_dec (colour G t) e).
  - exists t'. now rewrite Nat.max_r.
  - exists t. rewrite Nat.max_l by lia. split; [apply E|]. split; [easy|]. right.
    exists e. split; [easy|lia].
Qed.

(** The greatest colour of a cycle in the tails is below some peak, which so leads a whole play. *)
Lemma play_of_tail_cycle {G j σ X e} : cycle (G ↾ tails G j σ X) (obeys G j σ) e ->
  exists ρ, follows G (obeys G j σ) ρ /\ X (ρ 0) /\ Ω (favoured e) (colours G ρ) /\
    leads (opponent j) (colours G ρ) 1.
Proof.
  intros [s Loop]. destruct (path_through_top Loop) as (t & Tail & Top & Back). simpl in Top.
  destruct Tail as (v & (Fav & x & m & Xx & Stem & Low) & Down).
  replace m with (colour G v) in Stem by (pose proof (path_end Stem); lia).
  assert (ToTop : path G (obeys G j σ) x (colour G v) t).
  { destruct Down as [->|(m' & Path & ?)]; [easy|].
    rewrite <- (Nat.max_l (colour G v) m') by easy. apply (path_join Stem Path). }
  pose proof (path_end ToTop) as [_ Below].
  assert (ToLoop : path G (obeys G j σ) x (colour G v) s).
  { destruct Back as [<-|(m' & Path%(path_up tails_state) & ?)]; [easy|].
    rewrite <- (Nat.max_l (colour G v) m') by lia. apply (path_join ToTop Path). }
  destruct (lasso ToLoop (path_up tails_state Loop)) as (ρ & ? & <- & ? & Leads); [lia|].
  rewrite Fav in Leads. eauto.
Qed.

Lemma core_check_exact G U C σ : parity_game G -> core_check G U C σ <->
  forall j, U j ≡ W G j /\ C j ≡ A G j /\ strategy G j (fun _ => σ j) /\
    three_guarantees G j (fun _ => σ j).
Proof.
  intros Game. split.
  { intros Check j. split; [now apply (checked_regions Game Check)|].
    split; [apply (checked_cores Game Check)|].
    split; [intros _; apply (proj2 Check j) | apply (checked_guarantees Game Check)]. }
  intros Right. split.
  { intros s Ss. rewrite (proj1 (Right P0) s), (proj1 (Right P1) s). apply (W_total P0 Game Ss). }
  intros j i. destruct (Right j) as (Region & Core & Legal & Guarantees).
  assert (Plays : forall ρ, follows G (obeys G j (σ j)) ρ -> Play G j (ρ 0) (fun _ => σ j) ρ)
    by (intros; now apply Play_obeys).
  split; [apply (Legal [])|]. split; [|split; [intros s ?%Core; now apply Region, A_in_W | split]].
  - apply solution_check_complete; auto. intros s ρ Won%Region Hρ. now apply (Guarantees s ρ Hρ).
  - intros e (ρ & Hρ%Plays & Start%Core & _ & Other)%play_of_tail_cycle.
    apply (proj1 (Guarantees _ _ Hρ)), Λ_leads in Start as [_ Leads].
    apply (leads_exclusive _ _ _ Leads Other).
  - intros e (ρ & Follows & [_ Out] & Won & Leads)%(play_of_tail_cycle (G := G ↾ U i)).
    destruct (player_cases (favoured e) j) as [|Fav]; [easy|]. rewrite Fav in Won. exfalso.
    apply follows_up, Plays in Follows; [|now intros s ?%(Right i)%W_state].
    apply (Guarantees _ _ Follows); [now intros ?%(Right i) | now apply Λ_leads].
Qed.

(** Theorem 2's strategies make a certificate. *)
Lemma certificate_exists G : parity_game G -> exists σ, core_check G (W G) (A G) σ.
Proof.
  intros Game.
  destruct (choice_on (fun _ _ s => s) (fun _ => True) _ (fun j _ =>
    one_memoryless_strategy G j Game))
    as [σ Right].
  exists (fun j => σ j []). apply (core_check_exact _ _ _ _ Game). intros j.
  destruct (Right j I) as (Legal & Memoryless & Guarantees). do 2 (split; [easy|]).
  split; [intros _; apply Legal|]. intros s ρ (Path & Start & Obeys). apply Guarantees.
  do 2 (split; [easy|]). intros k Own. now rewrite (Memoryless _ []), Obeys.
Qed.

End Checkers.
