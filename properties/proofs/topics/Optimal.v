(** Propositions 10 and 11, from Theorem 2: at each state the two players' guarantees meet.
    As printed, Proposition 10 is false. *)

From Wincore Require Export Cores Executable Figures.

Lemma no_better_by_guarantees j π π' :
  Ω j π \/ Ω (opponent j) π -> Ω j π' \/ Ω (opponent j) π' ->
  (Λ j π -> Λ j π') -> (Ω j π -> Ω j π') -> (Λ (opponent j) π' -> Λ (opponent j) π) ->
  no_better j π π'.
Proof.
  assert (Place : forall π, Ω j π \/ Ω (opponent j) π -> exists a, κ j π a).
  { unfold κ. intros x [|]; [destruct (classic (Λ j x)); [exists 3 | exists 2]
                           | destruct (classic (Λ (opponent j) x)); [exists 0 | exists 1]]; tauto. }
  intros [a Ha]%Place [b Hb]%Place Core Region Spoiled. exists a, b. do 2 (split; [easy|]).
  pose proof (Ω_exclusive j π). pose proof (Ω_exclusive j π').
  destruct Ha as [[-> ?]|[[-> ?]|[[-> ?]|[-> ?]]]], Hb as [[-> ?]|[[-> ?]|[[-> ?]|[-> ?]]]];
    repeat constructor; unfold Λ in *; tauto.
Qed.

Section Optimal.
Context {V : Type} (G : game V) (j : player).
Hypothesis Game : parity_game G.

Lemma saddle_point :
  exists σ τ, strategy G j σ /\ memoryless σ /\ strategy G (opponent j) τ /\ memoryless τ /\
    forall s ρ ρ', Play G (opponent j) s τ ρ -> Play G j s σ ρ' ->
      no_better j (colours G ρ) (colours G ρ').
Proof.
  destruct (one_memoryless_strategy G j Game) as (σ & ? & ? & Mine).
  destruct (one_memoryless_strategy G (opponent j) Game) as (τ & ? & ? & Yours).
  exists σ, τ. do 4 (split; [easy|]). intros s ρ ρ' Hρ Hρ'.
  specialize (Yours s ρ Hρ). specialize (Mine s ρ' Hρ'). rewrite opponent_twice in Yours.
  destruct Hρ as (Path & <- & _), Hρ' as (Path' & _).
  destruct (play_bounded Game Path) as [d Bound], (play_bounded Game Path') as [d' Bound'].
  apply no_better_by_guarantees; [apply (Ω_total _ _ _ Bound) | apply (Ω_total _ _ _ Bound') |..].
  - destruct (classic (A G j (ρ 0))); tauto.
  - pose proof (Ω_exclusive j (colours G ρ)). destruct (W_total j Game (play_state Path 0)); tauto.
  - destruct (classic (A G (opponent j) (ρ 0))); tauto.
Qed.

Lemma best_play_alone : (forall s, states G s -> owner G s = j) ->
  exists σ, strategy G j σ /\ memoryless σ /\
    forall ρ ρ', play G ρ -> Play G j (ρ 0) σ ρ' -> no_better j (colours G ρ) (colours G ρ').
Proof.
  intros Alone. destruct saddle_point as (σ & τ & ? & ? & _ & _ & Best). exists σ.
  do 2 (split; [easy|]). intros ρ ρ' Path. apply Best. do 2 (split; [easy|]). intros k Other.
  destruct (opponent_differs j). rewrite <- Other. apply Alone, Path.
Qed.

Lemma optimal_alone : (forall s, states G s -> owner G s = j) ->
  exists σ, memoryless σ /\ optimal G j σ.
Proof.
  intros (σ & ? & ? & Best)%best_play_alone. exists σ. do 2 (split; [easy|]).
  intros s ? ? ρ ρ' _ _ (Path & <- & _) _ ? _. now apply Best.
Qed.

End Optimal.

(** The play 0, x, and then [sink] for ever. *)
Definition through x sink k := match k with 0 => 0 | 1 => x | _ => sink end.

Lemma through_is_won x sink (G := two_choices) :
  Ω (favoured (colour G sink)) (colours G (through x sink)).
Proof.
  apply Ω_limit. exists (colour G sink). split; [split | easy].
  - intros n. exists (2 + n). split; [lia | easy].
  - exists 2. now intros [|[|k]] ?; try lia.
Qed.

(** Player 1 punishes the state that the strategy picks, and spares the other. *)
Lemma nothing_is_optimal σ : ~ optimal two_choices P0 σ.
Proof.
  intros [Legal Best]. set (x := σ [] 0).
  assert (Picked : x = 1 \/ x = 2).
  { destruct (Legal [] 0) as (_ & _ & In); [simpl; lia | easy |]. simpl in In. lia. }
  set (τ (_ : list nat) s := if orb (s =? x) (s =? 4) then 4 else 3).
  destruct (Best 0 (fun _ _ => 3 - x) τ (through (3 - x) 3) (through x 4))
    as (a & b & Ka & Kb & Below).
  1, 2: intros past [|[|[|[|[|s]]]]] Ss Own; try easy; try (simpl in Ss; lia);
    unfold τ; destruct Picked as [-> | ->]; vm_compute; lia.
  1-4: (split; [|split; [easy|]]); intros [|[|k]]; try easy;
    unfold τ; destruct Picked as [-> | ->]; vm_compute; (easy || lia).
  pose proof (through_is_won (3 - x) 3) as Won. pose proof (through_is_won x 4) as Lost.
  assert (2 <= a); [|assert (b <= 1); [|lia]].
  - destruct Ka as [(_ & Other & _)|[(_ & Other & _)|[[]|[]]]]; try lia;
      destruct (Ω_exclusive _ _ Won Other).
  - destruct Kb as [[]|[[]|[(_ & Other & _)|(_ & Other & _)]]]; try lia;
      destruct (Ω_exclusive _ _ Other Lost).
Qed.
