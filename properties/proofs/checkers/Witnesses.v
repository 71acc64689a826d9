(** approximations.py, and the loops of accepting.py *)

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

Section Witnesses.
Context {g : Graph'} {a : Answer'} {core : flags} {h : CoreHints'} (Right : certified g a core h).
Variable claimed : flags.
Notation G := (game_in g).
Notation sets := {| Sets'winner := Answer'winner a; Sets'core := core; Sets'claimed := claimed |}.
Notation top := (2 ^ 62 + 1).
Let Solved := certified_solved Right.
Let Formed := solved_formed Solved.
Let Game := formed_game Formed.

Ltac begin := enter; cbn [Sets'winner Sets'core Sets'claimed];
  pose proof (solved_winners Solved); pose proof (certified_length Right).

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

Lemma fails_checks s : len failing = size g -> len raised = size g -> len rank = size g ->
  is_state g s -> checks (_fails' g sets failing raised rank s) (spoiled s).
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

Lemma check_step_checks failing raised step : len failing = size g -> len raised = size g ->
  checks (check_step' g sets failing raised step)
    (forall s, lists (Step'states step) s -> spoiled failing raised (Step'rank step) s).
Proof.
  intros L1 L2. enter. run.
  pose proof (fun s => fails_checks failing raised (Step'rank step) s L1 L2 ltac:(lia)) as Checks.
  loop (fun i => spoiled failing raised (Step'rank step) (Step'states step).[i]).
  - intros i ? _. run. accepted (Checks (Step'states step).[i] ltac:(lia)).
  - intros All. run. intros _ s (i & ? & <-). auto.
Qed.

Lemma failing_is_right {failing} : failing_reached g sets failing ->
  len failing = size g /\ fails failing.
Proof.
  induction 1 as [failing [? Worst]|failing raised step _ [? Fails] ? Changes Accepted].
  - split; [easy|]. intros j s x [Ss _]%(region_iff Solved) Low. rewrite (Worst s Ss), no_worse_iff.
    unfold WORST', even, odd. lia.
  - split; [lia|]. apply (raised_fails failing raised (Step'rank step) Fails).
    intros s [|Listed]%Changes; [now left | right].
    now apply (checks_sound (check_step_checks failing raised step ltac:(lia) ltac:(lia))).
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
  checks (_closes' g sets closing facts f i) (cited f (target g e)).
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

Lemma check_facts_checks : len closing = size g -> checks (check_facts' g sets closing facts)
  (forall f, 0 <= f < len (Facts'state facts) -> justified f).
Proof.
  intros. begin. run. loop justified; [|intros All; run; intros _; exact All].
  intros f ? _. pose proof (fun Ss : is_state g (about f) => edges_of Formed Ss) as Edges.
  pose proof (len_fits (Graph'targets g)). pose proof (len_fits (Facts'reasons facts)). run.
  assert (Ss : is_state g (about f)) by lia. specialize (Edges Ss).
  loop (fun i => cited f (target g ((Facts'edge facts).[f] + i))).
  - intros i ? _. pose proof (closes_checks f i ltac:(lia) Ss ltac:(lia) ltac:(lia)) as Checks.
    run. accepted Checks.
  - intros All. run. do 2 (split; [easy|]). split.
    + intros _. eexists. split; [|apply (All 0); lia]. apply (edge_at Formed Ss). lia.
    + rewrite (owner_iff Formed _ Ss), <- (proj2 (in_region Ss)).
      intros Other t (_ & _ & e & ? & <-).
      replace e with ((Facts'edge facts).[f] + (e - (Facts'edge facts).[f])) by lia. apply All. lia.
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
End Facts.

Lemma closing_is_right {closing} : closing_reached g sets closing ->
  len closing = size g /\ forall s, is_state g s -> shown s closing.[s].
Proof.
  induction 1 as [closing [? Best]|closing facts next _ [Length Known] ? Accepted Changes].
  - split; [easy|]. intros s Ss x Low. rewrite (Best s Ss), no_worse_iff.
    unfold BEST', even, odd. lia.
  - split; [lia|]. pose proof (checks_sound (check_facts_checks closing facts Length) Accepted).
    intros s Ss. destruct (Changes s Ss) as [->|(f & [] & <- & <-)]; [auto|].
    now apply (facts_are_shown closing facts).
Qed.

(** ** Both together *)

Lemma check_sets_checks failing closing : len failing = size g -> len closing = size g ->
  checks (check_sets' sets failing closing) (forall s, is_state g s ->
    if claimed.[s] then odd closing.[s] else core.[s] = true -> even failing.[s]).
Proof.
  intros. begin. run.
  loop (fun s => if claimed.[s] then odd closing.[s] else core.[s] = true -> even failing.[s]).
  - intros s ? _. run. unfold even, odd. destruct claimed.[s]; lia.
  - intros All. run. intros _ s ?. apply All. lia.
Qed.

Lemma claim_is_B failing closing j :
  failing_reached g sets failing -> closing_reached g sets closing ->
  check_sets' sets failing closing = Some true -> region_in a j ∩ flagged claimed ≡ B G j.
Proof.
  intros [L1 Fails]%failing_is_right [L2 Known]%closing_is_right Accepted.
  pose proof (checks_sound (check_sets_checks _ _ L1 L2) Accepted) as Settled. intros s. split.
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

Lemma approximation_checkers_are_safe g a core h claimed
  (sets := Build_Sets' (Answer'winner a) core claimed) : check_cores' g a core h = Some true ->
  (forall failing raised step, failing_reached g sets failing -> len raised = len failing ->
     check_step' g sets failing raised step <> None) /\
  (forall closing facts, closing_reached g sets closing ->
    check_facts' g sets closing facts <> None) /\
  (forall failing closing, failing_reached g sets failing -> closing_reached g sets closing ->
     check_sets' sets failing closing <> None).
Proof.
  intros Right%(checks_sound (check_cores_checks g a core h)). repeat split.
  - intros failing raised step [L _]%(failing_is_right Right) ?.
    apply (checks_safe (check_step_checks Right claimed failing raised step L ltac:(lia))).
  - intros closing facts [L _]%(closing_is_right Right).
    apply (checks_safe (check_facts_checks Right claimed closing facts L)).
  - intros failing closing [L1 _]%(failing_is_right Right) [L2 _]%(closing_is_right Right).
    apply (checks_safe (check_sets_checks Right claimed failing closing L1 L2)).
Qed.

(** ** One state of priority 2, with a loop *)

Lemma something_is_accepted : exists g a core h claimed failing closing,
  let sets := Build_Sets' (Answer'winner a) core claimed in
  check_cores' g a core h = Some true /\ failing_reached g sets failing /\
  closing_reached g sets closing /\ check_sets' sets failing closing = Some true /\
  region_in a P0 0 /\ flagged claimed 0.
Proof.
  set (ints := Build_array Z 0 fits). set (zero := ints [0] eq_refl). set (one := ints [1] eq_refl).
  set (ends := ints [0; 1] eq_refl). set (nothing := ints [- 2 ^ 62 - 1] eq_refl).
  set (best := ints [BEST'] eq_refl). set (worst := ints [WORST'] eq_refl).
  set (yes := Build_array bool false (fun _ => true) [true] eq_refl).
  set (g := Build_Graph' zero (ints [2] eq_refl) ends zero 0).
  set (n := Build_Nesting' zero one zero nothing).
  assert (Only : forall s, states (game_in g) s -> s = 0)
    by (intros s Ss; change (0 <= s < 1) in Ss; lia).
  exists g, (Build_Answer' zero zero), yes, (Build_CoreHints' n nothing zero best n), yes,
    worst, nothing.
  split; [now vm_compute|]. split; [|split; [|now vm_compute]].
  - apply no_step_yet. split; [reflexivity | intros s ->%Only; reflexivity].
  - apply (more_facts _ _ best (Build_Facts' zero nothing zero ends zero)); [|now vm_compute..|].
    + apply no_facts_yet. split; [reflexivity | intros s ->%Only; reflexivity].
    + intros s ->%Only. right. exists 0. now vm_compute.
Qed.
