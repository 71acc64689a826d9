(** After a bad layer, only the unknown states need solving. The old strategy still wins where its
    plays stay in the rest, and Proposition 2 removes the attractor of those states. The patched
    moves then win what is left, so the next turn starts as this one did. *)

From Wincore Require Export Checkers.

Lemma wins_all_by_plays {V} (G : game V) j σ : parity_game G ->
  (forall s, states G s -> owner G s = j -> edge G s (σ s)) ->
  (forall ρ, follows G (obeys G j σ) ρ -> Ω j (colours G ρ)) -> wins_all G j σ.
Proof.
  intros Game Legal Wins. split; [easy|].
  assert (Plays : forall s ρ, Play G j s (fun _ => σ) ρ -> Ω j (colours G ρ))
    by (intros s ρ []%Play_obeys; auto).
  apply solution_check_complete; [easy | | exact (fun _ => Legal) | eauto].
  intros s. split; [|apply W_state]. split; [easy|]. exists (fun _ => σ).
  split; [exact (fun _ => Legal) | apply Plays].
Qed.

(** Player j has no edge into a good layer. *)
Lemma good_layer_keeps_moves {V} (G : game V) j σ T :
  wins_all G j σ -> wins_all (G ⊖ Attr G j T) j σ.
Proof.
  intros [Game Check]. apply wins_all_by_plays; [now apply rest_game | |].
  - intros s Rest Own. pose proof (proj1 (proj2 Check) s (proj1 Rest) Own) as E.
    apply (edge_down _ E Rest), (trapped (rest_closed j T Game) Rest Own E).
  - intros ρ Follows%(follows_up (fun _ => @proj1 _ _)).
    apply (checked_play_wins 0 Game Check Follows), Follows.
Qed.

Section BadLayer.
Context {V : Type} (G : game V) (j : player) (σ : V -> V) (H : set V).
Hypothesis (Wins : wins_all G j σ) (Sub : H ⊆ states G) (GameH : parity_game (G ↾ H)).
Notation Safe := (safe G j σ H).
Notation U := (unknown G j σ H).

Lemma safe_step {s t} : Safe s -> edge G s t -> obeys G j σ s t -> Safe t.
Proof. intros [_ Stays] E Obeys. split; eauto using one_step, more_steps. Qed.

Lemma safe_move {s} : Safe s -> owner G s = j -> edge G s (σ s) /\ Safe (σ s).
Proof.
  intros Ss Own. pose proof (proj1 (proj2 (proj2 Wins)) s (Sub s (proj1 Ss)) Own) as E.
  split; [easy | now apply (safe_step Ss E)].
Qed.

Lemma safe_is_won : Safe ⊆ W (G ↾ H) j.
Proof.
  apply (wins_in_W GameH). exists (obeys G j σ). split.
  - intros s Ss. pose proof (obeys_step (Sub s (proj1 Ss)) (fun Own => proj1 (safe_move Ss Own))).
    eapply step_mono; [eapply (step_down Sub); [eassumption | apply Ss |]|].
    + intros t _ E Obeys. apply (safe_step Ss E Obeys).
    + intros t E%(edge_up Sub) Obeys. split; [easy | apply (safe_step Ss E Obeys)].
  - intros ρ Follows%(follows_up Sub) _.
    apply (checked_play_wins 0 (proj1 Wins) (proj2 Wins) Follows), Follows.
Qed.

Lemma unknown_is_enough (i := opponent j) : W (G ↾ H) j ≡ H ∖ Attr (G ↾ H) i (W (G ↾ U) i).
Proof.
  destruct (removal_keeps_regions _ _ _ GameH safe_is_won) as [_ Lost]. intros s. split.
  - intros Won. split; [apply Won|].
    intros Other%(Attr_in_W GameH (fun t => proj2 (Lost t))). apply (W_exclusive Won Other).
  - intros [Hs Out]. destruct (W_total j GameH Hs) as [|Other%Lost]; [easy|].
    destruct Out. now apply Attr_target.
Qed.

Lemma won_iff s : W (G ↾ H) j s <-> H s /\ (U s -> W (G ↾ U) j s).
Proof.
  rewrite (proj1 (removal_keeps_regions _ _ _ GameH safe_is_won) s).
  change (_ ⊖ _) with (G ↾ U).
  pose proof (@Attr_state _ (G ↾ H) j Safe s). pose proof (@W_state _ (G ↾ U) j s).
  unfold unknown in *. simpl in *. destruct (classic (Attr (G ↾ H) j Safe s)); tauto.
Qed.

(** A play either stays among the unknown states, or is attracted to the safe ones. *)
Lemma patched_wins σ' : patched G j σ H σ' -> wins_all (G ↾ W (G ↾ H) j) j σ'.
Proof.
  intros (Old & Solver & rank & Attracts). pose proof (rest_game j Safe GameH) as GameU.
  apply wins_all_by_plays; [apply (closed_game GameH (W_closed j GameH)) | |].
  - intros s Won Own. pose proof Won as [Hs Solved]%won_iff. split; [easy|].
    destruct (classic (U s)) as [Us|Known]; [|destruct (classic (Safe s)) as [Ss|Between]].
    + destruct Solver as (_ & Legal & Stays & _). pose proof (Legal s (Solved Us) Own) as E.
      split; [|apply E]. apply won_iff. split; [apply E|]. intros _.
      now apply (Stays s _ (Solved Us) E).
    + rewrite (Old s Ss). destruct (safe_move Ss Own) as [E ?%safe_is_won]. split; [easy | apply E].
    + destruct (Attracts s) as [E Nearer]; [easy|]. specialize (E Own). split; [|apply E].
      apply won_iff. split; [apply E|]. now destruct (Nearer _ E).
  - intros ρ Follows.
    assert (InH : follows (G ↾ H) (obeys G j σ') ρ)
      by exact (follows_up (@W_state _ _ _) (G := G ↾ H) Follows).
    destruct (classic (forall k, U (ρ k))) as [Always|[a Known]%not_all_ex_not].
    { apply (checked_play_wins (G := G ↾ U) (ρ := ρ) 0 GameU Solver).
      - now apply (follows_inside U 0 InH).
      - apply won_iff; [apply Follows | easy]. }
    assert (exists b, Safe (ρ b)) as [b Sb].
    { remember (rank (ρ a)) as r eqn:Rank. revert a Known Rank.
      induction r as [r IH] using lt_wf_ind. intros a Known ->.
      destruct (classic (Safe (ρ a))); [eauto|]. destruct (InH a) as [E Obeys].
      destruct (proj2 (Attracts (ρ a) ltac:(now destruct E)) _ E Obeys). eauto. }
    apply (follows_up Sub) in InH.
    assert (Stays : forall k, b <= k -> Safe (ρ k)).
    { apply (follows_stays _ b InH Sb). intros s t E Obeys Ss. apply (safe_step Ss E).
      unfold obeys. now rewrite <- (Old s Ss). }
    apply (won_from (G := G) b), (checked_play_wins 0 (proj1 Wins) (proj2 Wins)); [|apply InH].
    apply (follows_suffix b InH). intros k Ss%Stays. unfold obeys. now rewrite (Old _ Ss).
Qed.

Lemma patch_exists : exists σ', patched G j σ H σ'.
Proof.
  pose proof (rest_game j Safe GameH : parity_game (G ↾ U)) as GameU.
  destruct (memoryless_determinacy _ j GameU) as (_ & τ & Legal & Memoryless & Won).
  destruct (choice_on (fun _ => 0) (Attr (G ↾ H) j Safe)
    (fun s n => Attr_i (G ↾ H) j Safe n s /\ forall m, Attr_i (G ↾ H) j Safe m s -> n <= m))
    as [rank Least]; [intros s [n In]; apply (least_exists _ n In)|].
  set (nearer s t := ~ U t /\ rank t < rank s).
  assert (Steps : forall s, (H ∖ U ∖ Safe) s -> force_step (G ↾ H) j (nearer s) s).
  { intros s [[Hs Known] Unsafe].
    destruct (Least s) as [In First]; [apply NNPP; intro; now apply Known|].
    destruct (rank s) as [|n] eqn:Rank; [now destruct In|]. destruct In as [?%First|Step]; [lia|].
    apply (step_mono Step). intros t _ In. assert (At : Attr (G ↾ H) j Safe t) by now exists n.
    split; [now intros []|]. apply (Least t At) in In. lia. }
  destruct (choice_on σ (fun _ => True) (fun s t => (Safe s -> t = σ s) /\ (U s -> t = τ [] s) /\
    ((H ∖ U ∖ Safe) s -> owner G s = j -> edge (G ↾ H) s t /\ nearer s t))) as [σ' Moves].
  { intros s _. destruct (classic (Safe s)) as [Ss|]; [|destruct (classic (U s))].
    - assert (~ U s) by (intros [? []]; now apply Attr_target). exists (σ s). tauto.
    - exists (τ [] s). tauto.
    - destruct (classic (H s /\ owner G s = j)) as [[? Own]|]; [|exists s; tauto].
      destruct (proj1 (proj2 (Steps s ltac:(easy))) Own) as [t ?]. exists t. tauto. }
  assert (Same : forall past s, U s -> σ' s = τ past s)
    by (intros past s ?; rewrite (Memoryless past []); now apply (Moves s I)).
  exists σ'. split; [intros s; apply (Moves s I)|]. split; [|exists rank].
  - apply solution_check_complete; [easy | easy | |].
    + intros past s Us. rewrite (Same past s Us). now apply Legal.
    + intros s ρ Ws (Path & ? & Obeys). apply (Won s ρ Ws). do 2 (split; [easy|]).
      intros k Own. rewrite (Obeys k Own). apply Same, Path.
  - intros s Between. pose proof (proj2 (proj2 (Moves s I)) Between) as Move.
    split; [intros Own; apply (Move Own)|]. intros t E Obeys.
    destruct (classic (owner G s = j)) as [Own|Other];
      [rewrite (Obeys Own); apply (Move Own) | now apply (Steps s Between)].
Qed.
End BadLayer.
