(** approximations.py *)

From Wincore Require Export Forcing Guarantees.
Local Open Scope Z_scope.

(** ** Closing from a state with a value, which need not be that of any colour *)

Section Closing.
Context {V : Type} (G : game V) (j : player) (T : set V).

Definition after x t := Z.max x (worth j (colour G t)).
Definition closes_from x := force_step G j (fun t => closes G j T (colour_worth j (after x t)) t).

Lemma worth_after x t : worth j (colour_worth j (after x t)) = after x t.
Proof. unfold colour_worth, after, worth. lia. Qed.

Lemma after_twice x t u :
  colour_worth j (after (after x t) u) = Nat.max (colour_worth j (after x t)) (colour G u).
Proof. unfold colour_worth, after, worth. lia. Qed.

Lemma closes_from_nothing x : x < - 2 ^ 62 -> closes_from x ≡ force_step G j (entry G j T).
Proof.
  intros Low. assert (Same : forall t, colour_worth j (after x t) = colour G t).
  { intros t. unfold colour_worth, after, worth. destruct j; lia. }
  intros s. split; intros Step; apply (step_mono Step); intros t _; now rewrite Same.
Qed.
End Closing.

Ltac open_scratch ::= cbn [Scratch'failing Scratch'raised Scratch'rank Scratch'closing fst snd].

Definition lists (a : integers) count s := exists i, 0 <= i < count /\ a.[i] = s.

Lemma lists_next a i s : 0 <= i -> lists a (i + 1) s <-> lists a i s \/ s = a.[i].
Proof.
  intros. split.
  - intros (k & ? & <-). destruct (Z.eq_dec k i) as [->|]; [now right | left; exists k; lia].
  - intros [(k & ? & ?)| ->]; [exists k | exists i]; lia.
Qed.

Section Witnesses.
Context {g : Graph'} {a : Answer'} {core : flags} {h : CoreHints'} (Right : certified g a core h).
Variable claimed : flags.
Notation G := (game_in g).
Notation winners := (Answer'winner a).
Notation top := (2 ^ 62 + 1).
Let Solved := certified_solved Right.
Let Formed := solved_formed Solved.
Let Game := formed_game Formed.

Ltac begin := enter; pose proof (solved_winners Solved); pose proof (certified_length Right).

Lemma decided {s} : is_state g s -> is_player (winner a s).
Proof. apply (certified_states Right). Qed.

Lemma in_region {s} : is_state g s -> region_in a (player_of (winner a s)) s.
Proof.
  intros Ss. apply (region_iff Solved). split; [|apply (player_of_iff _ (decided Ss))]; easy.
Qed.

Lemma after_below j x {t} : states G t -> x <= top -> after G j x t <= top.
Proof. intros ?%(worth_bounds Formed j). unfold after. lia. Qed.

Lemma B_in_core {j s} : B G j s -> region_in a j s /\ core.[s] = true.
Proof. intros Core%(B_in_A G j Game). now apply (certified_cores Right). Qed.

(** ** What fails *)

Definition fails (failing : integers) := forall j s x, region_in a j s -> x <= top ->
  no_worse failing.[s] x -> ~ closes_from G j (B G j) x s.

Lemma nothing_is_low {u} : even u -> no_worse u (- 2 ^ 62 - 1).
Proof. rewrite no_worse_iff. unfold even, odd. lia. Qed.

Lemma B_closes {j s} : B G j s -> closes_from G j (B G j) (- 2 ^ 62 - 1) s.
Proof. intros Bs. apply closes_from_nothing; [lia | now apply B_step]. Qed.

Lemma dropped {failing j s} : fails failing -> even failing.[s] -> ~ B G j s.
Proof.
  intros Fails Even Bs.
  apply (Fails j s (- 2 ^ 62 - 1)); [apply (B_in_core Bs) | lia | | now apply B_closes].
  now apply nothing_is_low.
Qed.

Section Step.
Variables failing raised rank : integers.

Definition in_vain s t := let x := Z.max raised.[s] (value g t (winner a s)) in
  winner a t <> winner a s \/
  (odd x \/ core.[t] = false \/ even failing.[t] \/ even raised.[t] /\ rank.[t] < rank.[s]) /\
  (no_worse failing.[t] x \/ no_worse raised.[t] x /\ rank.[t] <= rank.[s]).

Definition spoiled s := force_step G (opponent (player_of (winner a s))) (in_vain s) s.

Lemma fails_checks closing s : len failing = size g -> len raised = size g -> len rank = size g ->
  is_state g s ->
  checks (_fails' g winners core (Build_Scratch' failing raised rank closing) s) (spoiled s).
Proof.
  intros ? ? ? Ss. begin. pose proof (edges_of Formed Ss). pose proof (decided Ss) as Player.
  assert (Owner : owner G s = opponent (player_of (winner a s)) <->
                  (Graph'owner g).[s] <> winner a s).
  { rewrite opponent_iff, (owner_iff Formed _ Ss). now rewrite <- (proj2 (in_region Ss)). }
  run. loop (fun e => (Graph'owner g).[s] = winner a s -> in_vain s (target g e)).
  - intros e E _. pose proof (target_is_state Formed Ss E) as St.
    pose proof (max_value_fits (winner a s) raised s Formed St).
    run; match goal with _ : xorb ?b _ = _ |- _ =>
      assert (Vain : b = true -> in_vain s (target g e));
        [|set (vain := b) in *; clearbody vain] end.
    1, 3: clear; unfold in_vain, even, odd;
      intros [?|[? [?%negb_true_iff%not_worse|[?%negb_true_iff%not_worse ?]%andb_prop]%orb_prop]
        %andb_prop]%orb_prop; [left; lia | right; split; [lia | auto with zarith]..].
    + intros ->. split; [easy|]. split; [|rewrite Owner; lia].
      intros _. exists (target g e). split; [apply (edge_at Formed Ss E) | auto].
    + intros. apply Vain. destruct vain; lia.
  - intros All. run. intros Own%Z.eqb_eq. split; [easy|]. split; [now rewrite Owner|].
    intros _ t (_ & _ & e & E & <-). auto.
Qed.

(** By induction on the rank, and then on the number of steps that closing would take. *)
Lemma raised_fails : fails failing ->
  (forall s, is_state g s -> raised.[s] = failing.[s] \/ spoiled s) -> fails raised.
Proof.
  intros Fails Each j.
  enough (All : forall r, - 2 ^ 63 <= r -> forall s x, rank.[s] <= r ->
            region_in a j s -> x <= top ->
            no_worse raised.[s] x -> ~ closes_from G j (B G j) x s).
  { intros s x. apply (All rank.[s]); [apply item_fits | lia]. }
  refine (Zlt_lower_bound_ind _ _ _). intros r Lower _ s x Rank Inside Low Worse Closes.
  apply (step_rank Game (fun n m t => closes_in_mono G j _ n m _ t)) in Closes as [n Closes].
  revert s x Rank Inside Low Worse Closes.
  induction n as [n IH] using lt_wf_ind. intros s x Rank Inside Low Worse Closes.
  pose proof Inside as [Ss Wins]%(region_iff Solved).
  destruct (Each s Ss) as [Same|Spoiled].
  { rewrite Same in Worse. apply (Fails j s x Inside Low Worse), (step_mono Closes). now exists n. }
  unfold spoiled in Spoiled. rewrite Wins, player_of_number in Spoiled.
  destruct (step_meet Closes Spoiled) as (t & (_ & St & _) & There & Vain).
  assert (Inside' : region_in a j t).
  { eapply (certified_regions Right), (Attr_in_W Game (B_in_W Game)), (closes_in_Attr Game).
    exists n. exact There. }
  unfold in_vain in Vain. rewrite Wins, value_for, (proj2 Inside') in Vain.
  destruct Vain as [|[Now Later]]; [easy|].
  apply (no_worse_max (worth j (colour G t))) in Worse. fold (after G j x t) in Worse.
  pose proof (after_below j x St Low) as Low'.
  assert (Open : ~ (states G t /\ B G j t /\ favoured (colour_worth j (after G j x t)) = j)).
  { rewrite favoured_worth, worth_after. intros (_ & Bt & Even).
    destruct Now as [Odd|[Out|[Old|[New ?]]]].
    - destruct (no_worse_even Worse Even) as [Even' _]. red in Odd, Even'. congruence.
    - destruct (B_in_core Bt). congruence.
    - apply (dropped Fails Old Bt).
    - pose proof (item_fits rank t).
      apply (Lower rank.[t] ltac:(lia) t (- 2 ^ 62 - 1)); [lia | easy | lia | | now apply B_closes].
      now apply nothing_is_low. }
  destruct n as [|n], There as [|Next]; try easy.
  destruct Later as [Old|[New ?]].
  - apply (Fails j t _ Inside' Low' (no_worse_trans Old Worse)), (step_mono Next).
    intros u _ ?. rewrite after_twice. now exists n.
  - apply (IH n (le_n _) t _ ltac:(lia) Inside' Low' (no_worse_trans New Worse)), (step_mono Next).
    intros u _. now rewrite after_twice.
Qed.
End Step.

(** What is true of [failing], [raised] and [rank] between two steps. *)
Definition failing_is_right scratch := let failing := Scratch'failing scratch in
  (len failing = size g /\ len (Scratch'raised scratch) = size g /\
   len (Scratch'rank scratch) = size g) /\
  fails failing /\ forall s, is_state g s -> (Scratch'raised scratch).[s] = failing.[s].

Lemma check_step_checks step scratch : failing_is_right scratch ->
  checks_into (check_step' g winners core step scratch)
    (fun next => failing_is_right next /\ Scratch'closing next = Scratch'closing scratch).
Proof.
  destruct scratch as [failing raised0 rank0 closing]. unfold failing_is_right. open_scratch.
  intros (Lengths & Fails & Same). set (listed := Step'states step). enter. fold listed. run.
  loop_keeping (fun i now => exists raised rank, now = Build_Scratch' failing raised rank closing /\
    (len raised = size g /\ len rank = size g) /\ (forall k, 0 <= k < i -> is_state g listed.[k]) /\
    forall s, is_state g s -> raised.[s] = failing.[s] \/ lists listed (Z.min i (len listed)) s).
  { exists raised0, rank0. split; [easy|]. split; [easy|]. split; [lia | auto]. }
  { intros i ? ? (raised & rank & -> & ? & Inside & Changes). run.
    repeat match goal with Written : updated _ _ _ _ |- _ => destruct Written as (? & _ & ?) end.
    do 2 eexists. split; [reflexivity|]. split; [lia|]. split.
    - intros k ?. destruct (Z.eq_dec k i) as [->|]; [lia | apply Inside; lia].
    - intros s Ss. rewrite Z.min_l, lists_next by lia. rewrite Z.min_l in Changes by lia.
      destruct (Z.eq_dec s listed.[i]); [tauto|]. destruct (Changes s Ss) as [<-|]; [|tauto].
      left. auto with zarith. }
  intros count ? ? (raised & rank & -> & [L1 L2] & Inside & Changes).
  rewrite Z.min_r in Changes by easy. run.
  loop (fun i => spoiled failing raised rank listed.[i]).
  { intros i ? _.
    pose proof (fails_checks failing raised rank closing _ (proj1 Lengths) L1 L2
                  (Inside i ltac:(lia))) as Checks.
    run. accepted Checks. }
  intros Spoiled. assert (Raised : fails raised).
  { apply (raised_fails failing raised rank Fails). intros s [|(i & ? & <-)]%Changes; auto. }
  run. loop_keeping (fun i now => exists next, now = Build_Scratch' next raised rank closing /\
    len next = size g /\
    forall s, is_state g s -> raised.[s] = next.[s] \/ exists k, i <= k < len listed /\ listed.[k] = s).
  { now exists failing. }
  { intros i ? ? (next & -> & ? & Left). pose proof (Inside i ltac:(lia)). run.
    match goal with Written : updated _ _ _ _ |- _ => destruct Written as (? & ? & Others) end.
    eexists. split; [reflexivity|]. split; [lia|]. intros s Ss.
    destruct (Z.eq_dec s listed.[i]) as [->|]; [now left|]. rewrite Others by lia.
    destruct (Left s Ss) as [|(k & ? & ?)]; [now left | right]. exists k.
    destruct (Z.eq_dec k i); [congruence | lia]. }
  intros i ? ? (next & -> & ? & Left).
  assert (Equal : forall s, is_state g s -> raised.[s] = next.[s]).
  { intros s [|(k & ? & _)]%Left; [easy | lia]. }
  run. open_scratch. intros _. split; [|easy]. split; [easy|]. split; [|easy].
  intros j s x Region. rewrite <- Equal by apply (region_iff Solved j), Region. now apply Raised.
Qed.

(** ** What closes *)

Let claim j := region_in a j ∩ flagged claimed.

Definition shown s u := let j := player_of (winner a s) in
  forall x, x <= top -> no_worse x u -> closes_from G j (claim j) x s.

Section Facts.
Variables (closing : integers) (facts : Facts').
Notation about f := (Facts'state facts).[f].
Notation says f := (Facts'value facts).[f].
Notation start f := (Facts'offsets facts).[f].

Definition cited f t := let x := Z.max (says f) (value g t (winner a (about f))) in
  winner a t = winner a (about f) /\
  ((exists r, 0 <= r < f /\ about r = t /\ no_worse x (says r)) \/
   even x /\ claimed.[t] = true \/ no_worse x closing.[t]).

Definition justified f := is_state g (about f) /\
  force_step G (player_of (winner a (about f))) (cited f) (about f).

Lemma closes_checks f i (e := (Facts'edge facts).[f] + i) :
  len closing = size g /\ len claimed = size g ->
  is_state g (about f) -> is_edge_of g (about f) e ->
  0 <= f < len (Facts'state facts) /\ len (Facts'value facts) = len (Facts'state facts) /\
  f < len (Facts'edge facts) /\ f < len (Facts'offsets facts) /\
  0 <= start f + i < len (Facts'reasons facts) ->
  checks (_closes' g winners claimed closing facts f i) (cited f (target g e)).
Proof.
  intros ? Ss E ?. begin. pose proof (edges_of Formed Ss). pose proof (decided Ss) as Player.
  pose proof (target_is_state Formed Ss E) as St.
  pose proof (max_value_fits (winner a (about f)) (Facts'value facts) f Formed St).
  pose proof (len_fits (Graph'targets g)). subst e. run.
  intros Shown. split; [lia|]. revert Shown. clear.
  intros [[[Cited ?%negb_true_iff%not_worse]%andb_prop|]%orb_prop
         |?%negb_true_iff%not_worse]%orb_prop.
  - left. eexists. split; [|split; [|eassumption]]; lia.
  - right. left. unfold even. lia.
  - auto.
Qed.

Lemma facts_are_shown : (forall s, is_state g s -> shown s closing.[s]) ->
  (forall f, 0 <= f < len (Facts'state facts) -> justified f) ->
  forall f, 0 <= f -> f < len (Facts'state facts) -> shown (about f) (says f).
Proof.
  intros Known All. refine (Zlt_0_ind _ _). intros f Earlier ? ? x Low Better.
  destruct (All f) as [Ss Step]; [easy|]. apply (step_mono Step).
  intros t (_ & St & _) [Same Reason].
  set (j := player_of (winner a (about f))) in *.
  apply (no_worse_max (worth j (colour G t))) in Better. fold (after G j x t) in Better.
  assert (Onward : forall u, shown t u -> no_worse (after G j (says f) t) u ->
            closes G j (claim j) (colour_worth j (after G j x t)) t).
  { unfold shown. rewrite Same. intros u Shown Enough. apply (closes_step Game).
    apply (step_mono (Shown _ (after_below j x St Low) (no_worse_trans Better Enough))).
    intros v _. fold j. now rewrite after_twice. }
  destruct Reason as [(r & ? & <- & Enough)|[[Even Claimed]|Enough]].
  - apply (Onward (says r)); [apply Earlier; lia | exact Enough].
  - apply closes_now; [easy | split; [|easy] |].
    + unfold j. rewrite <- Same. now apply in_region.
    + rewrite favoured_worth, worth_after. apply (no_worse_even Better Even).
  - apply (Onward _ (Known t St) Enough).
Qed.

Definition closing_is_right (closing : integers) :=
  len closing = size g /\ forall s, is_state g s -> shown s closing.[s].

Lemma check_facts_checks failing raised rank : len claimed = size g -> closing_is_right closing ->
  checks_into (check_facts' g winners claimed facts (Build_Scratch' failing raised rank closing))
    (fun now => exists next, now = Build_Scratch' failing raised rank next /\ closing_is_right next).
Proof.
  intros ? [? Known]. begin. run. loop justified.
  { intros f ? _. pose proof (fun Ss : is_state g (about f) => edges_of Formed Ss) as Edges.
    pose proof (len_fits (Graph'targets g)). pose proof (len_fits (Facts'reasons facts)). run.
    assert (Ss : is_state g (about f)) by lia. specialize (Edges Ss).
    loop (fun i => cited f (target g ((Facts'edge facts).[f] + i))).
    - intros i ? _. pose proof (closes_checks f i ltac:(lia) Ss ltac:(lia) ltac:(lia)) as Checks.
      run. accepted Checks.
    - intros All. run. do 2 (split; [easy|]). split.
      + intros _. eexists. split; [|apply (All 0); lia]. apply (edge_at Formed Ss). lia.
      + rewrite (owner_iff Formed _ Ss), <- (proj2 (in_region Ss)).
        intros Other t (_ & _ & e & ? & <-).
        replace e with ((Facts'edge facts).[f] + (e - (Facts'edge facts).[f])) by lia.
        apply All. lia. }
  intros All. run. loop_keeping (fun (_ : Z) now =>
    exists next, now = Build_Scratch' failing raised rank next /\ closing_is_right next).
  - now exists closing.
  - intros f ? Fact (next & -> & ? & Shown). destruct (All f Fact) as [? _]. run.
    match goal with Written : updated _ _ _ _ |- _ => destruct Written as (? & New & Others) end.
    eexists. split; [reflexivity|]. split; [lia|]. intros s Ss.
    destruct (Z.eq_dec s (about f)) as [->|]; [rewrite New | rewrite Others by lia; auto].
    now apply facts_are_shown.
  - intros _ now _ Done. run. now intros _.
Qed.
End Facts.

(** ** Both together *)

Lemma clear_scratch_checks scratch : checks_into (clear_scratch' (size g) scratch)
  (fun now => failing_is_right now /\ closing_is_right (Scratch'closing now)).
Proof.
  enter. run. loop_keeping (fun i now =>
    (len (Scratch'failing now) = size g /\ len (Scratch'raised now) = size g /\
     len (Scratch'rank now) = size g /\ len (Scratch'closing now) = size g) /\
    forall s, 0 <= s < i -> (Scratch'failing now).[s] = WORST' /\
      (Scratch'raised now).[s] = WORST' /\ (Scratch'closing now).[s] = BEST').
  - split; lia.
  - intros i now ? [? Before]. run; [unfold WORST', BEST'; lia..|].
    repeat match goal with Written : updated _ _ _ _ |- _ => destruct Written as (? & ? & ?) end.
    split; [lia|]. intros s ?. destruct (Z.eq_dec s i) as [->|]; [easy|].
    destruct (Before s ltac:(lia)) as (<- & Raised & <-). rewrite <- Raised at 2.
    auto with zarith.
  - intros i now ? [? All]. run. open_scratch. intros _. split; (split; [easy|]); [split|].
    + intros j s x [Ss _]%(region_iff Solved) Low. destruct (All s ltac:(lia)) as (-> & _).
      rewrite no_worse_iff. unfold WORST', even, odd. lia.
    + intros s ?. now destruct (All s ltac:(lia)) as (-> & -> & _).
    + intros s Ss x Low. destruct (All s ltac:(lia)) as (_ & _ & ->).
      rewrite no_worse_iff. unfold BEST', even, odd. lia.
Qed.

Lemma check_sets_checks failing closing :
  len claimed = size g -> len failing = size g -> len closing = size g ->
  checks (check_sets' core claimed failing closing) (forall s, is_state g s ->
    if claimed.[s] then odd closing.[s] else core.[s] = true -> even failing.[s]).
Proof.
  intros. begin. run.
  loop (fun s => if claimed.[s] then odd closing.[s] else core.[s] = true -> even failing.[s]).
  - intros s ? _. run. unfold even, odd. destruct claimed.[s]; lia.
  - intros All. run. intros _ s ?. apply All. lia.
Qed.

Lemma claim_is_B scratch :
  len claimed = size g -> failing_is_right scratch -> closing_is_right (Scratch'closing scratch) ->
  checks (check_sets' core claimed (Scratch'failing scratch) (Scratch'closing scratch))
    (forall j, region_in a j ∩ flagged claimed ≡ B G j).
Proof.
  intros L ([L1 _] & Fails & _) [L2 Known]. set (closing := Scratch'closing scratch) in *.
  destruct (check_sets_checks _ _ L L1 L2) as (verdict & Run & Settled).
  exists verdict. split; [exact Run|]. intros Accepted j s. specialize (Settled Accepted). split.
  - intros Claim. apply (sustained_in_B (Z := claim j) Game);
      [|apply (region_iff Solved j), Claim | easy].
    intros t St [[_ Wins] Claimed]. specialize (Settled t St). rewrite Claimed in Settled.
    specialize (Known t St). unfold shown in Known. rewrite Wins, player_of_number in Known.
    apply (closes_from_nothing G j _ (Z.min closing.[t] (- 2 ^ 62 - 1))); [lia|].
    apply Known; [lia|]. rewrite no_worse_iff. unfold even, odd in *. lia.
  - intros Bs. destruct (B_in_core Bs) as [? Core]. split; [easy|]. unfold flagged.
    specialize (Settled s (B_state Bs)). destruct claimed.[s]; [easy|].
    destruct (dropped Fails (Settled Core) Bs).
Qed.
End Witnesses.

Lemma check_approximations_checks g a core h claimed steps facts scratch :
  checks_into (check_approximations' g a core h claimed steps facts scratch) (fun _ =>
    check_cores' g a core h = Some true /\ len claimed = size g /\
    forall j, region_in a j ∩ flagged claimed ≡ B (game_in g) j).
Proof.
  destruct (check_cores_checks g a core h) as ([] & Cores & Right);
    [|unfold check_approximations'; cbn [bind]; rewrite Cores; now exists (false, scratch)].
  specialize (Right eq_refl).
  destruct (clear_scratch_checks Right claimed scratch) as ([ready cleared] & ? & Cleared).
  enter. run. assert (Length : len claimed = size g) by lia.
  set (is_right now := @failing_is_right g a now /\ @closing_is_right g a claimed (Scratch'closing now)).
  apply (each_runs is_right); [apply Cleared; now destruct ready | |].
  { intros step now [Failing Closing].
    destruct (check_step_checks Right step now Failing) as ([verdict next] & ? & Next). run.
    destruct Next as [? Same]; [now destruct verdict|]. split; [easy|]. cbn [snd] in Same.
    now rewrite Same. }
  intros stepped Stepped. run. apply (each_runs is_right); [easy | |].
  { intros part [failing raised rank closing] [Failing Closing].
    destruct (check_facts_checks Right claimed closing part failing raised rank Length Closing)
      as ([verdict next] & ? & Next). run.
    destruct Next as (? & Same & ?); [now destruct verdict|]. cbn [snd] in Same. now subst next. }
  intros last [Failing Closing].
  destruct (claim_is_B Right claimed last Length Failing Closing) as (verdict & ? & Settled).
  run. open_scratch. auto.
Qed.

Lemma approximation_checker_is_sound g a core h claimed steps facts scratch last (G := game_in g) :
  check_approximations' g a core h claimed steps facts scratch = Some (true, last) ->
  check_cores' g a core h = Some true /\ len claimed = size g /\ forall j,
    region_in a j ≡ W G j /\ region_in a j ∩ flagged core ≡ A G j /\
    region_in a j ∩ flagged claimed ≡ B G j.
Proof.
  destruct (check_approximations_checks g a core h claimed steps facts scratch) as (? & -> & Shown).
  intros [= ->]. destruct (Shown eq_refl) as (Cores & ? & Claim). do 2 (split; [easy|]). intros j.
  destruct (core_checker_is_sound g a core h Cores) as (_ & _ & Each).
  split; [apply Each|]. split; [apply Each | apply Claim].
Qed.

Lemma approximation_checker_is_safe g a core h claimed steps facts scratch :
  check_approximations' g a core h claimed steps facts scratch <> None.
Proof.
  now destruct (check_approximations_checks g a core h claimed steps facts scratch) as (? & -> & _).
Qed.

(** ** One state of priority 2, with a loop *)

Lemma something_is_accepted : exists g a core h claimed steps facts scratch,
  option_map fst (check_approximations' g a core h claimed steps facts scratch) = Some true /\
  region_in a P0 0 /\ flagged claimed 0.
Proof.
  set (ints := Build_array Z 0 fits). set (zero := ints [0] eq_refl). set (one := ints [1] eq_refl).
  set (ends := ints [0; 1] eq_refl). set (nothing := ints [- 2 ^ 62 - 1] eq_refl).
  set (yes := Build_array bool false (fun _ => true) [true] eq_refl).
  set (n := Build_Nesting' zero one zero nothing).
  exists (Build_Graph' zero (ints [2] eq_refl) ends zero 0), (Build_Answer' zero zero), yes,
    (Build_CoreHints' n nothing zero (ints [BEST'] eq_refl) n), yes,
    [], [Build_Facts' zero nothing zero ends zero], (Build_Scratch' zero zero zero zero).
  now vm_compute.
Qed.
