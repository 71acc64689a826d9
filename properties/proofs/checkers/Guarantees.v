(** cores.py *)

From Wincore Require Export Solutions.
Local Open Scope Z_scope.

Definition is_obeyed g a x s t := negb ((Graph'owner g).[s] =? x) || (move a s =? t).

Lemma obeys_gives g a x s t : len (Answer'move a) = size g -> is_state g s ->
  _obeys' g a x s t = Some (is_obeyed g a x s t).
Proof. intros. apply gives_by. enter. run. reflexivity. Qed.
#[export] Hint Extern 1 (_obeys' _ _ _ _ _ = _) => apply obeys_gives; lia : gives.

Lemma obeyed {g a j s t} : well_formed g -> is_state g s ->
  obeys (game_in g) j (moves_in a []) s t -> is_obeyed g a (number j) s t = true.
Proof.
  intros Formed Ss. unfold obeys, is_obeyed, moves_in. rewrite (owner_iff Formed j Ss). lia.
Qed.

Definition is_tail threshold seen := (threshold mod 2 =? 1) && (seen <=? threshold).

Lemma is_tail_gives threshold seen : _is_tail' threshold seen = Some (is_tail threshold seen).
Proof. apply gives_by. enter. run. reflexivity. Qed.
#[export] Hint Resolve is_tail_gives : gives.

Lemma max_value_fits {g t} x (threshold : integers) s : well_formed g -> is_state g t ->
  - 2 ^ 63 <= Z.max threshold.[s] (value g t x) < 2 ^ 63.
Proof.
  intros Formed St. pose proof (worth_bounds Formed (player_of x) St).
  pose proof (item_fits threshold s). unfold value. lia.
Qed.

(** What both tests ask of an edge that a play can take. *)
Definition passes_on g (threshold : integers) x (in_tail : Prop) s t := threshold.[s] <> BEST' ->
  no_worse (Z.max threshold.[s] (value g t x)) threshold.[t] /\
  (odd threshold.[s] -> value g t x <= threshold.[s] -> in_tail).

Section Tests.
Variables (g : Graph') (a : Answer') (threshold : integers).
Hypothesis (Formed : well_formed g) (Decided : forall s, is_state g s -> is_player (winner a s)).
Hypothesis Lengths :
  len (Answer'winner a) = size g /\ len (Answer'move a) = size g /\ len threshold = size g.

Definition keeps_edge (rank : integers) s t := is_obeyed g a (winner a s) s t = true ->
  passes_on g threshold (winner a s) (rank.[s] < rank.[t]) s t.
Definition spoils_edge tail s t := let x := 1 - winner a s in
  is_obeyed g a x s t = true -> winner a t <> x ->
  passes_on g threshold x (allowed tail g x s t) s t.
Definition all_edges (P : Z -> Z -> Prop) :=
  forall s, is_state g s -> forall e, is_edge_of g s e -> P s (target g e).

Lemma keeps_checks rank : len rank = size g ->
  checks (_keeps' g a threshold rank) (all_edges (keeps_edge rank)).
Proof.
  intros. enter. run. loop (fun s => forall e, is_edge_of g s e -> keeps_edge rank s (target g e));
    [|intros All; run; intros _; exact All].
  intros s Ss _. pose proof (edges_of Formed Ss). pose proof (Decided s Ss). run.
  loop (fun e => keeps_edge rank s (target g e)); [|intros All; run; exact All].
  intros e E _. pose proof (target_is_state Formed Ss E) as St.
  pose proof (max_value_fits (winner a s) threshold s Formed St). run; intros ? ?; [|lia].
  split; [now apply not_worse | unfold is_tail, odd in *; lia].
Qed.

Lemma spoils_checks tail : nests tail (size g) ->
  checks (_spoils' g a threshold tail) (all_edges (spoils_edge tail)).
Proof.
  intros Nests. enter. run.
  loop (fun s => forall e, is_edge_of g s e -> spoils_edge tail s (target g e));
    [|intros All; run; intros _; exact All].
  intros s Ss _. pose proof (edges_of Formed Ss). pose proof (Decided s Ss : _ /\ _).
  assert (Player : is_player (1 - winner a s)) by auto with checks. run.
  loop (fun e => spoils_edge tail s (target g e)); [|intros All; run; exact All].
  intros e E _. pose proof (target_is_state Formed Ss E) as St.
  pose proof (max_value_fits (1 - winner a s) threshold s Formed St). run; intros ? ? ?; [|lia].
  split; [now apply not_worse|]. unfold is_tail, odd in *. intros.
  accepted (allows_checks tail g _ s _ Formed Nests Player Ss St).
Qed.
End Tests.

Record certified g a (core : flags) h : Prop := {
  certified_solved : solved g a (CoreHints'winning h);
  certified_nests : nests (CoreHints'tail h) (size g);
  certified_length : len core = size g;
  certified_states : forall s, is_state g s -> is_player (winner a s) /\ move a s <> -1 /\
    odd (if core.[s] then CoreHints'keeping h else CoreHints'spoiling h).[s];
  certified_keeps : all_edges g (keeps_edge g a (CoreHints'keeping h) (CoreHints'rank h));
  certified_spoils : all_edges g (spoils_edge g a (CoreHints'spoiling h) (CoreHints'tail h)) }.
Arguments certified_solved {g a core h}. Arguments certified_nests {g a core h}.
Arguments certified_length {g a core h}. Arguments certified_states {g a core h}.
Arguments certified_keeps {g a core h}. Arguments certified_spoils {g a core h}.

Lemma check_cores_checks g a core h : checks (check_cores' g a core h) (certified g a core h).
Proof.
  enter. run.
  assert (Solved : solved g a (CoreHints'winning h))
    by accepted (check_solution_checks g a (CoreHints'winning h)).
  assert (Nests : nests (CoreHints'tail h) (size g))
    by accepted (is_nesting_checks (CoreHints'tail h) _ (proj1 (len_fits (Graph'owner g)))).
  pose proof Solved as [Formed _ ? ? Each].
  loop (fun s => is_player (winner a s) /\ move a s <> -1 /\
    odd (if core.[s] then CoreHints'keeping h else CoreHints'spoiling h).[s]).
  - intros s Ss _. destruct (Each s Ss) as [? _]. run. unfold is_player, odd.
    destruct core.[s]; lia.
  - intros States. pose proof (fun s Ss => proj1 (States s Ss)) as Decided.
    pose proof (keeps_checks g a (CoreHints'keeping h) Formed Decided ltac:(lia)
                  (CoreHints'rank h) ltac:(lia)) as Keeps.
    pose proof (spoils_checks g a (CoreHints'spoiling h) Formed Decided ltac:(lia)
                  _ Nests) as Spoils.
    run. intros ?. constructor; [easy | easy | lia | easy | accepted Keeps | accepted Spoils].
Qed.

Section Certified.
Context {g : Graph'} {a : Answer'} {core : flags} {h : CoreHints'} (Right : certified g a core h).
Notation G := (game_in g).
Notation σ := (moves_in a []).
Let Solved := certified_solved Right.
Let Formed := solved_formed Solved.
Let Game := formed_game Formed.

Lemma certified_covers j s : states G s -> region_in a j s \/ region_in a (opponent j) s.
Proof.
  intros Ss. rewrite !(region_iff Solved). destruct (certified_states Right s Ss) as [Player _].
  simpl in Ss. unfold is_player in Player. destruct j; cbn [number opponent]; lia.
Qed.

Lemma certified_regions j : region_in a j ≡ W G j.
Proof.
  intros s. split; [apply (solved_in_W Solved)|]. intros Won.
  destruct (certified_covers j s (W_state Won)) as [|Lost%(solved_in_W Solved)];
    [easy | destruct (W_exclusive Won Lost)].
Qed.

Lemma certified_move s : states G s -> edge G s (σ s).
Proof.
  intros Ss. apply (solved_states Solved s Ss). left. apply (certified_states Right s Ss).
Qed.

Lemma tail_of_play {j ρ} threshold (in_tail : nat -> Prop) : play G ρ -> odd threshold.[ρ 0%nat] ->
  (forall k, passes_on g threshold (number j) (in_tail k) (ρ k) (ρ (S k))) ->
  leads (opponent j) (colours G ρ) 1 -> exists n, forall k, in_tail (n + k)%nat.
Proof.
  intros Path Start Steps Leads. unfold passes_on in Steps.
  destruct (play_ends_in_tail j (colours G ρ) (fun k => threshold.[ρ k]) BEST') as [n Tail];
    [unfold even, BEST'; lia | | easy | | easy |].
  - intros k. pose proof (worth_bounds Formed j (play_state Path k)). unfold colours, BEST'. lia.
  - intros k [Step _]%Steps. now rewrite value_for in Step.
  - exists n. intros k. destruct (Tail (n + k)%nat) as ([_ Then]%Steps & ? & ?); [lia|].
    rewrite value_for in Then. auto.
Qed.

Lemma on_edge {P s t} : all_edges g P -> edge G s t -> P s t.
Proof. intros All (Ss & _ & e & E & <-). now apply All. Qed.

Lemma core_play {j ρ} : follows G (obeys G j σ) ρ -> (region_in a j ∩ flagged core) (ρ 0%nat) ->
  Λ j (colours G ρ).
Proof.
  intros Follows [Start Core]. pose proof (solved_play_wins Solved 0 Follows Start) as Won.
  apply Λ_leads. split; [easy|]. pose proof (proj1 Won) as [d Bound].
  destruct (leads_total j _ 1 d Bound) as [|Other]; [easy|]. exfalso.
  pose proof (follows_play Follows) as Path. set (rank k := (CoreHints'rank h).[ρ k]).
  destruct (tail_of_play (j := j) (CoreHints'keeping h) (fun k => rank k < rank (S k)) Path)
    as [n Rises]; [| | easy |].
  - destruct (certified_states Right _ (play_state Path 0)) as (_ & _ & Odd).
    now rewrite Core in Odd.
  - intros k. pose proof (solved_stays Solved 0 Follows Start k ltac:(lia)) as [_ Wins].
    pose proof (on_edge (certified_keeps Right) (Path k)) as Keeps. unfold keeps_edge in Keeps.
    rewrite Wins in Keeps. apply Keeps, (obeyed Formed); apply Follows.
  - refine (no_endless_rise (fun _ => True) (fun k => rank (n + k)%nat) (2 ^ 63) _ 0%nat I).
    intros k _. split; [apply item_fits|]. exists (S k). now rewrite Nat.add_succ_r.
Qed.

Lemma spoiling_play {j ρ} : follows G (obeys G j σ) ρ -> Λ (opponent j) (colours G ρ) ->
  (region_in a (opponent j) ∩ flagged core) (ρ 0%nat).
Proof.
  intros Follows [Lost Leads]%Λ_leads. pose proof (follows_play Follows) as Path.
  assert (Confined : forall k, region_in a (opponent j) (ρ k)).
  { intros k. destruct (certified_covers j _ (play_state Path k)) as [Inside|]; [|easy].
    destruct (Ω_exclusive j _ (solved_play_wins Solved k Follows Inside) Lost). }
  split; [easy|]. apply not_false_is_true. intros Out.
  destruct (tail_of_play (j := j) (CoreHints'spoiling h)
    (fun k => allowed (CoreHints'tail h) g (number j) (ρ k) (ρ (S k))) Path)
    as [n Tail]; [| | easy |].
  - destruct (certified_states Right _ (play_state Path 0)) as (_ & _ & Odd).
    now rewrite Out in Odd.
  - intros k. pose proof (on_edge (certified_spoils Right) (Path k)) as Spoils.
    unfold spoils_edge in Spoils. rewrite !(proj2 (Confined _)), <- number_opponent in Spoils.
    rewrite opponent_twice in Spoils.
    apply Spoils; [apply (obeyed Formed); apply Follows | now destruct j].
  - apply (allowed_play_wins _ (j := j) (ρ := suffix n ρ) (certified_nests Right)).
    + apply (follows_play (follows_suffix n Follows (fun _ _ Obeys => Obeys))).
    + intros k. unfold suffix. now rewrite Nat.add_succ_r.
    + now apply (Ω_suffix _ (colours G ρ)).
Qed.

Lemma certified_cores j : region_in a j ∩ flagged core ≡ A G j.
Proof.
  apply (cores_by_plays (fun _ => σ) (fun j => region_in a j ∩ flagged core)).
  - intros p s Ss _. now apply certified_move.
  - now intros p s [[]%(region_iff Solved) _].
  - intros p ρ. apply core_play.
  - intros p ρ. apply spoiling_play.
Qed.
End Certified.

Lemma core_checker_is_sound g a core h (G := game_in g) : check_cores' g a core h = Some true ->
  well_formed g /\ parity_game G /\ forall j,
    region_in a j ≡ W G j /\ region_in a j ∩ flagged core ≡ A G j /\
    strategy G j (moves_in a) /\ three_guarantees G j (moves_in a).
Proof.
  intros Right%(checks_sound (check_cores_checks g a core h)).
  pose proof (certified_solved Right) as Solved.
  split; [apply Solved|]. split; [apply formed_game, Solved|]. intros j.
  split; [apply (certified_regions Right)|]. split; [apply (certified_cores Right)|].
  split; [intros past s Ss _; apply (certified_move Right s Ss)|].
  intros s ρ [Follows <-]%(Play_obeys (σ := moves_in a [])).
  unfold G. rewrite <- !(certified_cores Right), <- (certified_regions Right).
  split; [apply (core_play Right Follows)|]. split; [apply (solved_play_wins Solved 0 Follows)|].
  now intros Out ?%(spoiling_play Right Follows).
Qed.
