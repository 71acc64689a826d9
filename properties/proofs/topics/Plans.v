(** Strategies, and the plans that the proofs use in their place.

    A plan is a relation on states that its player can keep to at every step. Plans combine by
    conjunction, and any choice of moves inside one is a memoryless strategy. *)

From Wincore Require Export Sequences Attractors.

Section Plans.
Context {V : Type}.
Implicit Types (G : game V) (X Y H T : set V) (R : V -> V -> Prop) (ρ : nat -> V).

Lemma play_state {G ρ} : play G ρ -> forall k, states G (ρ k).
Proof. intros Path k. apply Path. Qed.

Lemma play_bounded {G ρ} : parity_game G -> play G ρ -> exists d, forall k, colours G ρ k <= d.
Proof. intros [d Bound]%colours_bounded Path. exists d. intros k. apply Bound, Path. Qed.

Lemma play_in_Λ G j ρ : parity_game G -> play G ρ ->
  begins_with_infinitely_many j (colours G ρ) <-> Λ j (colours G ρ).
Proof. intros Game [d Bound]%(play_bounded Game). apply (infinitely_many_iff_Λ _ _ d Bound). Qed.

Lemma play_in_Ω G j ρ : parity_game G -> play G ρ ->
  Ω j (colours G ρ) <-> exists n, begins_with_infinitely_many j (colours G (suffix n ρ)).
Proof.
  intros Game [d Bound]%(play_bounded Game). rewrite Ω_iff_suffix_in_Λ.
  split; intros [n Later]; exists n; revert Later;
    apply (infinitely_many_iff_Λ j (suffix n (colours G ρ)) d); intro; apply Bound.
Qed.

Lemma ensures_mono {G p} {P Q : set (nat -> V)} {s} :
  ensures G p P s -> (forall ρ, play G ρ -> ρ 0 = s -> P ρ -> Q ρ) -> ensures G p Q s.
Proof.
  intros (? & σ & ? & All) Sub. split; [easy|]. exists σ. split; [easy|].
  intros ρ Hρ. apply Sub; auto; apply Hρ.
Qed.

(** Two opposing strategies make a play together. *)
Lemma ensures_meet {G p P Q s} :
  ensures G p P s -> ensures G (opponent p) Q s -> exists ρ, play G ρ /\ ρ 0 = s /\ P ρ /\ Q ρ.
Proof.
  intros (Ss & σ & Hσ & AllP) (_ & τ & Hτ & AllQ).
  set (next past s := match owner G s, p with P0, P0 | P1, P1 => σ past s | _, _ => τ past s end).
  set (run k := Nat.iter k (fun h => (fst h ++ [snd h], next (fst h) (snd h))) ([], s)).
  set (ρ k := snd (run k)).
  assert (Past : forall k, fst (run k) = map ρ (seq 0 k)).
  { induction k; [easy|]. now rewrite seq_S, map_app, <- IHk. }
  assert (Next : forall k, ρ (S k) = next (map ρ (seq 0 k)) (ρ k)) by (intros; now rewrite <- Past).
  assert (Edge : forall past t, states G t -> edge G t (next past t)).
  { intros past t St. unfold next. destruct (owner G t) eqn:Own, p; auto. }
  assert (Path : play G ρ).
  { intros k. induction k as [|k IHk]; [rewrite (Next 0) | rewrite (Next (S k))]; apply Edge;
      [easy | apply IHk]. }
  exists ρ. split; [easy|]. split; [easy|].
  split; [apply AllP | apply AllQ]; (split; [easy|]); (split; [easy|]);
    intros k Own; rewrite Next; unfold next; rewrite Own; now destruct p.
Qed.

Lemma strategy_has_play G p σ s :
  parity_game G -> strategy G p σ -> states G s -> exists ρ, Play G p s σ ρ.
Proof.
  intros [_ Total] Legal Ss. destruct (choice_on (fun s => s) _ _ Total) as [any Any].
  destruct (@ensures_meet G p (Play G p s σ) (fun _ => True) s) as (ρ & _ & _ & ? & _); [..|eauto].
  - split; [easy | eauto].
  - split; [easy|]. exists (fun _ => any). split; [intros _ t St _; auto | easy].
Qed.

(** A player who can always take a step that suits the history can do so for ever. *)
Lemma ensures_steps {G p} (R : list V -> V -> V -> Prop) {s} :
  (forall past s, states G s -> force_step G p (R past s) s) -> states G s ->
  ensures G p (fun ρ => forall k, R (map ρ (seq 0 k)) (ρ k) (ρ (S k))) s.
Proof.
  intros Steps Ss. split; [easy|].
  destruct (choice_on snd (fun h => states G (snd h) /\ owner G (snd h) = p)
              (fun h t => edge G (snd h) t /\ R (fst h) (snd h) t)) as [f Hf].
  { intros [past t] [St Own]. now apply (Steps past t St). }
  exists (fun past t => f (past, t)). split; [intros past t ? ?; now apply (Hf (past, t))|].
  intros ρ (Path & _ & Obeys) k. pose proof (play_state Path k) as Sk.
  destruct (classic (owner G (ρ k) = p)) as [Own|Other].
  - rewrite (Obeys k Own). now apply (Hf (_, _)).
  - now apply (Steps _ _ Sk).
Qed.

(** The same, remembering only the greatest colour after the first state. *)
Lemma ensures_with_peak {G p} (R : nat -> V -> V -> Prop) {s} :
  (forall v s, states G s -> force_step G p (R v s) s) -> states G s ->
  ensures G p (fun ρ => forall k, R (peak (colours G ρ) 0 k) (ρ k) (ρ (S k))) s.
Proof.
  intros Steps Ss.
  apply (ensures_mono (ensures_steps
    (fun past s => R (list_max (map (colour G) (tl (past ++ [s])))) s) (fun _ t => Steps _ t) Ss)).
  intros ρ _ _ All k. specialize (All k). simpl in All.
  change [ρ k] with (map ρ [0 + k]) in All. rewrite <- map_app, <- seq_S in All. simpl in All.
  replace (peak (colours G ρ) 0 k) with (list_max (map (colour G) (map ρ (seq 1 k)))); [easy|].
  clear. induction k; [easy|]. rewrite seq_S, !map_app, list_max_app, IHk.
  unfold colours. simpl. lia.
Qed.

Definition plan G p R := forall s, states G s -> force_step G p (R s) s.
Definition follows G R ρ := forall k, edge G (ρ k) (ρ (S k)) /\ R (ρ k) (ρ (S k)).

Lemma follows_play {G R ρ} : follows G R ρ -> play G ρ.
Proof. intros Follows k. apply Follows. Qed.

Lemma plan_ensures {G p R s} : plan G p R -> states G s -> ensures G p (follows G R) s.
Proof.
  intros Plan Ss. apply (ensures_mono (ensures_steps (fun _ => R) (fun _ => Plan) Ss)).
  now intros ρ Path _ All k.
Qed.

Lemma plan_meets {G p R P s} :
  plan G (opponent p) R -> ensures G p P s -> exists ρ, follows G R ρ /\ ρ 0 = s /\ P ρ.
Proof.
  intros Plan Ensures.
  destruct (ensures_meet Ensures (plan_ensures Plan (proj1 Ensures))) as (ρ & _ & ? & ? & ?). eauto.
Qed.

Lemma plan_has_play {G p R s} :
  parity_game G -> plan G p R -> states G s -> exists ρ, ρ 0 = s /\ follows G R ρ.
Proof.
  intros Game Plan Ss.
  destruct (dependent_choice (states G) (fun s t => edge G s t /\ R s t) s) as (ρ & ? & All);
    [|easy|exists ρ; split; [easy | intro; apply All]].
  intros t St. destruct (step_some Game (Plan t St)) as (u & E & ?). exists u.
  split; [apply E|easy].
Qed.

Lemma plan_memoryless {G p R} : plan G p R ->
  exists σ, strategy G p σ /\ memoryless σ /\ forall s ρ, Play G p s σ ρ -> follows G R ρ.
Proof.
  intros Plan.
  destruct (choice_on (fun s => s) (fun s => states G s /\ owner G s = p)
              (fun s t => edge G s t /\ R s t)) as [f Hf].
  { intros s [Ss Own]. now apply (Plan s Ss). }
  exists (fun _ => f). split; [intros _ s ? ?; now apply Hf|]. split; [easy|].
  intros s ρ (Path & _ & Obeys) k. split; [easy|]. pose proof (play_state Path k) as Sk.
  destruct (classic (owner G (ρ k) = p)) as [Own|Other].
  - rewrite (Obeys k Own). now apply Hf.
  - now apply (Plan _ Sk).
Qed.

(** ** Following a plan *)

Lemma follows_stays {G R ρ} X a :
  follows G R ρ -> X (ρ a) -> (forall s t, edge G s t -> R s t -> X s -> X t) ->
  forall k, a <= k -> X (ρ k).
Proof. intros Follows Start Keeps. induction 1; [easy|]. destruct (Follows m). eauto. Qed.

Lemma follows_suffix {G R R' ρ} n :
  follows G R ρ -> (forall k, n <= k -> R (ρ k) (ρ (S k)) -> R' (ρ k) (ρ (S k))) ->
  follows G R' (suffix n ρ).
Proof.
  intros Follows Sub k. unfold suffix. rewrite Nat.add_succ_r.
  split; [|apply Sub; [lia|]]; apply Follows.
Qed.

Lemma follows_inside {G R R' ρ} H n :
  follows G R ρ -> (forall k, n <= k -> H (ρ k)) -> (forall s t, H s -> H t -> R s t -> R' s t) ->
  follows (G ↾ H) R' (suffix n ρ).
Proof.
  intros Follows Inside Sub k. unfold suffix. rewrite Nat.add_succ_r. destruct (Follows (n + k)).
  split; [apply edge_down | apply Sub]; auto; apply Inside; lia.
Qed.

Lemma follows_up {G H R ρ} : H ⊆ states G -> follows (G ↾ H) R ρ -> follows G R ρ.
Proof. intros Sub Follows k. destruct (Follows k). eauto using edge_up. Qed.

Lemma won_from {G p ρ} n : Ω p (colours G (suffix n ρ)) -> Ω p (colours G ρ).
Proof. apply (Ω_suffix p (colours G ρ)). Qed.

Definition prepend s ρ := fun k => match k with 0 => s | S k => ρ k end.

Lemma follows_prepend {G R s ρ} :
  edge G s (ρ 0) -> R s (ρ 0) -> follows G R ρ -> follows G R (prepend s ρ).
Proof. intros ? ? Follows [|k]; [easy | apply Follows]. Qed.

(** ** The attractor's plan: come nearer to the target. It asks nothing elsewhere. *)

Definition nearer G p T s t := ~ T s -> forall n, Attr_i G p T (S n) s -> Attr_i G p T n t.

Lemma nearer_plan {G} p T : parity_game G -> plan G p (nearer G p T).
Proof.
  intros Game s Ss. destruct (classic (T s)) as [|Out]; [apply step_all; auto; now intros ? ? ?|].
  eapply step_mono;
    [apply (step_least_rank (fun n => Attr_i G p T (S n) s) (Attr_i G p T) Game Ss) |
      now intros ? ? ? ?].
  - apply Attr_i_mono.
  - induction n; intros [Earlier|]; auto; [now destruct Earlier|].
    apply (step_mono (IHn Earlier)). simpl. auto.
Qed.

Lemma nearer_outside {G p T s t} : T s \/ ~ Attr G p T s -> nearer G p T s t.
Proof. intros [|Out] ? n In; [easy|]. destruct Out. now exists (S n). Qed.

Lemma nearer_stays {G p T s t} : nearer G p T s t -> Attr G p T s -> ~ T s -> Attr G p T t.
Proof. intros Nearer [n In] Out. exists n. apply (Nearer Out). now left. Qed.

Lemma nearer_reaches {G p T R ρ a} :
  follows G R ρ -> (forall s t, R s t -> nearer G p T s t) -> Attr G p T (ρ a) ->
  exists b, a <= b /\ T (ρ b).
Proof.
  intros Follows Sub [n In]. revert a In. induction n; intros a In; [exists a; now destruct In|].
  destruct (classic (T (ρ a))) as [|Out]; [eauto|].
  destruct (IHn (S a)) as (b & ? & ?); [|exists b; split; [lia|easy]].
  apply (Sub (ρ a)); auto. apply Follows.
Qed.

End Plans.
