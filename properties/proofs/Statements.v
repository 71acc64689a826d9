(** What is proved, for every finite game. The proofs are in topics/.

    The words are those of Definitions.v (the paper), Beyond.v (two further sets), Python.v and
    Accepted.v (the checkers that run), Algorithms.v (models of the solvers), Executable.v and
    Figures.v. The key in brackets is the statement's row in the table of obligations. The proofs
    about the checkers are in checkers/. *)

From Coq Require Import List.
From Wincore Require Regions Cores Headlines Approximation Solvers Checkers Product Subgames.
From Wincore Require Mending Optimal Steps Episodes Programs WorkedValues.
From Wincore Require Games Solutions Guarantees Witnesses.
From Wincore Require Import Definitions Beyond Accepted Algorithms Executable Figures.
Import ListNotations.

(** * The checkers that run, for any arrays at all

    A run that is not [None] reads and writes only within its arrays, and computes only within
    64 bits. *)

Section Checkers.
Local Open Scope Z_scope.
Variables (g : Graph') (answer : Answer').
Let G := game_in g.

(** solutions.py [solution-checker] *)
Theorem accepted_solutions_are_right nesting
  (winner := Answer'winner answer) (move := Answer'move answer) :
  check_solution' g answer nesting = Some true ->
  well_formed g /\ parity_game G /\
  len winner = len (Graph'owner g) /\ len move = len (Graph'owner g) /\
  (forall s, states G s -> -1 <= winner.[s] <= 1 /\ (move.[s] = -1 \/ edge G s move.[s])) /\
  forall j s, region_in answer j s -> W G j s /\ (owner G s = j -> edge G s move.[s]) /\
    forall ρ, Play G j s (moves_in answer) ρ -> Ω j (colours G ρ).
Proof. exact (Solutions.solution_checker_is_sound g answer nesting). Qed.

(** solutions.py [solution-checker] *)
Theorem checking_a_solution_is_safe nesting : check_solution' g answer nesting <> None.
Proof. exact (Running.checks_safe (Solutions.check_solution_checks g answer nesting)). Qed.

(** The colours of [game_in] do what min parity means. [solution-checker] *)
Theorem under_min_parity_the_least_priority_decides j ρ :
  well_formed g -> is_min_parity g -> play G ρ ->
  let recurs p := forall n, exists k, (n <= k)%nat /\ (Graph'priority g).[ρ k] = p in
  Ω j (colours G ρ) <-> exists p, recurs p /\ (forall q, recurs q -> p <= q) /\ p mod 2 = number j.
Proof. exact (fun Formed => Games.least_priority_decides Formed j ρ). Qed.

Variables (core : flags) (hints : CoreHints').

(** cores.py [core-checker] *)
Theorem accepted_cores_are_right : check_cores' g answer core hints = Some true ->
  well_formed g /\ parity_game G /\ forall j,
    region_in answer j ≡ W G j /\ region_in answer j ∩ flagged core ≡ A G j /\
    strategy G j (moves_in answer) /\ three_guarantees G j (moves_in answer).
Proof. exact (Guarantees.core_checker_is_sound g answer core hints). Qed.

(** cores.py [core-checker] *)
Theorem checking_cores_is_safe : check_cores' g answer core hints <> None.
Proof. exact (Running.checks_safe (Guarantees.check_cores_checks g answer core hints)). Qed.

Variables (claimed : flags) (steps : list Step') (facts : list Facts') (scratch : Scratch').

(** The run returns its verdict, and the scratch arrays as it leaves them.
    approximations.py [approximation-checker] *)
Theorem accepted_approximations_are_right last :
  check_approximations' g answer core hints claimed steps facts scratch = Some (true, last) ->
  check_cores' g answer core hints = Some true /\ len claimed = len (Graph'owner g) /\ forall j,
    region_in answer j ≡ W G j /\ region_in answer j ∩ flagged core ≡ A G j /\
    region_in answer j ∩ flagged claimed ≡ B G j.
Proof.
  exact (Witnesses.approximation_checker_is_sound g answer core hints claimed steps facts scratch last).
Qed.

(** approximations.py [approximation-checker] *)
Theorem checking_approximations_is_safe :
  check_approximations' g answer core hints claimed steps facts scratch <> None.
Proof.
  exact (Witnesses.approximation_checker_is_safe g answer core hints claimed steps facts scratch).
Qed.

End Checkers.

(** The premises above can all be met. [approximation-checker] *)
Example the_checkers_accept_something : exists g answer core hints claimed steps facts scratch,
  option_map fst (check_approximations' g answer core hints claimed steps facts scratch)
    = Some true /\
  region_in answer P0 0%Z /\ flagged claimed 0%Z.
Proof. exact Witnesses.something_is_accepted. Qed.

Section AllGames.
Context {V : Type} (G : game V) (j : player).
Hypothesis Game : parity_game G.

(** * Determinacy, and the five headline statements *)

(** So "all plays of σ" is never said of none. [determinacy] *)
Theorem every_strategy_has_a_play σ s : strategy G j σ -> states G s -> exists ρ, Play G j s σ ρ.
Proof. exact (Plans.strategy_has_play G j σ s Game). Qed.

(** Section 2.1 [determinacy] *)
Theorem games_are_memoryless_determined :
  W G (opponent j) ≡ states G ∖ W G j /\
  exists σ, strategy G j σ /\ memoryless σ /\
    forall s ρ, W G j s -> Play G j s σ ρ -> Ω j (colours G ρ).
Proof. exact (Regions.memoryless_determinacy G j Game). Qed.

(** Proposition 5 [core-in-region] *)
Theorem core_is_in_region : A G j ⊆ W G j.
Proof. exact (Cores.A_in_W G j). Qed.

(** Theorem 1 [emptiness] *)
Theorem core_is_empty_iff_region_is : empty (A G j) <-> empty (W G j).
Proof. exact (Headlines.A_empty_iff_W_empty G j Game). Qed.

(** Proposition 12 [b-in-a] *)
Theorem approximation_is_in_core : B G j ⊆ A G j.
Proof. exact (Headlines.B_in_A G j Game). Qed.

(** Proposition 7, Section 6.1 [fatal] *)
Theorem fatal_attractors_are_in_approximation X : fatal_attractor G j X -> X ⊆ B G j.
Proof. exact (Headlines.fatal_in_B G j X). Qed.

(** Theorem 3 [convergence] *)
Theorem n_sequences_give_the_core :
  (exists n, has_size G n) /\ forall n, has_size G n -> A_i G j n ≡ A G j.
Proof. exact (conj (Attractors.size_exists G Game) (fun n => Headlines.A_n_is_A G j n Game)). Qed.

(** * What the shipped answers rest on *)

(** core.py [linear-core] *)
Theorem layers_give_the_core :
  (exists good, core_layers G j good) /\
  forall good, core_layers G j good -> A G j ≡ force_step G j good.
Proof.
  exact (conj (Cores.core_layers_exist G j Game) (fun good => Cores.layers_give_A G j good Game)).
Qed.

(** core.py [linear-core] *)
Theorem solving_the_unknown_states_again_is_enough σ (H : set V) (i := opponent j) :
  wins_all G j σ -> H ⊆ states G -> parity_game (G ↾ H) ->
  W (G ↾ H) j ≡ H ∖ Attr (G ↾ H) i (W (G ↾ unknown G j σ H) i).
Proof. exact (Mending.unknown_is_enough G j σ H). Qed.

(** core.py: the next turn starts as this one did, after a bad layer [linear-core] *)
Theorem patched_moves_win_the_next_subgame σ (H : set V) :
  wins_all G j σ -> H ⊆ states G -> parity_game (G ↾ H) ->
  (exists σ', patched G j σ H σ') /\
  forall σ', patched G j σ H σ' -> wins_all (G ↾ W (G ↾ H) j) j σ'.
Proof.
  exact (fun Wins Sub Rest =>
    conj (Mending.patch_exists G j σ H Rest) (Mending.patched_wins G j σ H Wins Sub Rest)).
Qed.

(** core.py: and after a good one [linear-core] *)
Theorem moves_still_win_after_a_good_layer σ T : wins_all G j σ -> wins_all (G ⊖ Attr G j T) j σ.
Proof. exact (Mending.good_layer_keeps_moves G j σ T). Qed.

(** approximation.py [layers] *)
Theorem layers_give_the_approximation :
  (exists kept good, last_round G j kept good) /\
  forall kept good, last_round G j kept good -> B G j ≡ force_step G j good.
Proof.
  exact (conj (Approximation.rounds_end G j Game)
              (fun kept good => Approximation.layers_give_B G j kept good Game)).
Qed.

(** approximation.py [layers] *)
Theorem rounds_keep_the_approximation_within_one_step K anchors : round_starts G j K anchors ->
  closed G j K /\ B G j ⊆ force_step G j K /\ B G j ∩ K ⊆ anchors /\ B (G ↾ K) j ≡ B G j ∩ K.
Proof. exact (Approximation.rounds_keep_B G j K anchors Game). Qed.

(** approximation.py [layers] *)
Theorem what_is_kept_is_a_dominion_with_the_same_attractor kept good : last_round G j kept good ->
  dominion G j kept /\ Attr G j kept ≡ Attr G j (B G j).
Proof. exact (Approximation.kept_is_dominion G j kept good Game). Qed.

(** partial.py [removal-order] *)
Theorem removing_won_states_keeps_the_approximation p (X : set V) : X ⊆ W G p ->
  B G j ∖ Attr G p X ⊆ B (G ⊖ Attr G p X) j.
Proof. exact (Solvers.removal_keeps_B G p X j Game). Qed.

(** partial.py [removal-order] *)
Theorem removing_won_states_leaves_the_other_approximation (X : set V) : X ⊆ W G j ->
  B (G ⊖ Attr G j X) (opponent j) ≡ B G (opponent j).
Proof. exact (Solvers.removal_keeps_opposing_B G j X Game). Qed.

(** partial.py [removal-order] *)
Theorem approximation_of_a_window_is_in_the_approximation H : closed G j H -> B (G ↾ H) j ⊆ B G j.
Proof. exact (Forcing.B_up G j H Game). Qed.

(** partial.py [removal-order] *)
Theorem what_a_window_keeps_may_be_removed H kept good :
  closed G j H -> last_round (G ↾ H) j kept good ->
  kept ⊆ Attr G j (B G j) /\ (empty kept <-> empty (B (G ↾ H) j)).
Proof. exact (Solvers.window_claim G j H kept good Game). Qed.

(** partial.py [removal-order] *)
Theorem some_order_of_removals_ends : exists won, removals G won.
Proof. exact (Solvers.removals_exist G Game). Qed.

(** partial.py [removal-order] *)
Theorem order_of_removals_does_not_matter won W0 W1 :
  removals G won -> PartialSolver G W0 W1 -> won P0 ≡ W0 /\ won P1 ≡ W1.
Proof. exact (Solvers.any_order G won W0 W1 Game). Qed.

(** * The rest of the paper *)

(** Proposition 1 [region-is-dominion] *)
Theorem region_is_a_dominion : dominion G j (W G j).
Proof. exact (Regions.W_dominion G j Game). Qed.

(** Proposition 2, Corollary 1 [remove-won] *)
Theorem removing_won_states_keeps_the_regions (X : set V) : X ⊆ W G j ->
  W G j ≡ Attr G j X ∪ W (G ⊖ Attr G j X) j /\ W G (opponent j) ≡ W (G ⊖ Attr G j X) (opponent j).
Proof. exact (Regions.removal_keeps_regions G j X Game). Qed.

(** Lemma 1 [suffix] *)
Theorem suffixes_have_the_same_winner ρ n : Ω j (colours G (suffix n ρ)) <-> Ω j (colours G ρ).
Proof. exact (Sequences.Ω_suffix j (colours G ρ) n). Qed.

(** Proposition 3 [won-iff-suffix] *)
Theorem won_iff_a_suffix_has_infinitely_many_sequences ρ : play G ρ ->
  Ω j (colours G ρ) <-> exists n, begins_with_infinitely_many j (colours G (suffix n ρ)).
Proof. exact (Plans.play_in_Ω G j ρ Game). Qed.

(** Proposition 4 [lambda] *)
Theorem infinitely_many_sequences_iff_dominating_and_won ρ : play G ρ ->
  begins_with_infinitely_many j (colours G ρ) <-> Λ j (colours G ρ).
Proof. exact (Plans.play_in_Λ G j ρ Game). Qed.

(** Proposition 8 [recursion] *)
Theorem other_core_survives_removing_the_largest_colour d U :
  largest_colour G d -> favoured d = j ->
  U = Attr_plus_by_formula G j (coloured G d) \/ U = Attr_plus_by_prose G j (coloured G d) ->
  parity_game (G ⊖ U) /\ A G (opponent j) ≡ A (G ⊖ U) (opponent j).
Proof. exact (Subgames.core_without_largest_colour G d j U Game). Qed.

(** Proposition 9 [recursion] *)
Theorem core_survives_removing_the_other_core (G'' := G ⊖ Attr G (opponent j) (A G (opponent j))) :
  parity_game G'' /\ A G j ≡ A G'' j.
Proof. exact (Subgames.core_without_opposing_core G j Game). Qed.

(** Theorem 2 [memoryless] *)
Theorem one_memoryless_strategy_meets_three_guarantees :
  exists σ, strategy G j σ /\ memoryless σ /\ three_guarantees G j σ.
Proof. exact (Cores.one_memoryless_strategy G j Game). Qed.

(** Proposition 10's conclusion, read as a saddle point: no play against τ is better for j than any
    play of σ. As printed it is false: see the examples below. [optimal] *)
Theorem two_memoryless_strategies_are_a_saddle_point :
  exists σ τ, strategy G j σ /\ memoryless σ /\ strategy G (opponent j) τ /\ memoryless τ /\
    forall s ρ ρ', Play G (opponent j) s τ ρ -> Play G j s σ ρ' ->
      no_better j (colours G ρ) (colours G ρ').
Proof. exact (Optimal.saddle_point G j Game). Qed.

(** Proposition 11, as printed [solitaire] *)
Theorem alone_a_memoryless_strategy_is_optimal : (forall s, states G s -> owner G s = j) ->
  exists σ, memoryless σ /\ optimal G j σ.
Proof. exact (Optimal.optimal_alone G j Game). Qed.

(** Proposition 11 [solitaire] *)
Theorem alone_a_memoryless_strategy_gets_the_best_play : (forall s, states G s -> owner G s = j) ->
  exists σ, strategy G j σ /\ memoryless σ /\
    forall ρ ρ', play G ρ -> Play G j (ρ 0) σ ρ' -> no_better j (colours G ρ) (colours G ρ').
Proof. exact (Optimal.best_play_alone G j Game). Qed.

(** Section 4.3 [convergence] *)
Theorem sequence_decreases_and_holds_the_core i : A_i G j (S i) ⊆ A_i G j i /\ A G j ⊆ A_i G j i.
Proof. exact (conj (Headlines.A_i_decreases G j i) (Headlines.A_in_A_i G j i)). Qed.

(** Theorem 4: what a certificate shows [certificates] *)
Theorem checked_solutions_are_right U σ : solution_check G j U σ ->
  U ⊆ W G j /\ forall s ρ, U s -> Play G j s (fun _ => σ) ρ -> Ω j (colours G ρ).
Proof. exact (Checkers.solution_check_sound G j U σ Game). Qed.

(** Theorem 4: what a certificate shows [certificates] *)
Theorem right_solutions_pass_the_check (U : set V) σ : U ≡ W G j -> strategy G j (fun _ => σ) ->
  (forall s ρ, U s -> Play G j s (fun _ => σ) ρ -> Ω j (colours G ρ)) -> solution_check G j U σ.
Proof. exact (Checkers.solution_check_complete G j U σ Game). Qed.

(** Theorem 4: what a certificate shows [certificates] *)
Theorem cores_pass_the_check_iff_right U C σ : core_check G U C σ <->
  forall p, U p ≡ W G p /\ C p ≡ A G p /\
    strategy G p (fun _ => σ p) /\ three_guarantees G p (fun _ => σ p).
Proof. exact (Checkers.core_check_exact G U C σ Game). Qed.

(** Theorem 4, without its bounds [certificates] *)
Theorem cores_have_a_certificate : exists σ, core_check G (W G) (A G) σ.
Proof. exact (Checkers.certificate_exists G Game). Qed.

(** Section 6.1 [b-in-a] *)
Theorem approximation_steps_are_in_core_steps i : B_i G j i ⊆ A_i G j i.
Proof. exact (Steps.B_i_in_A_i G j Game i). Qed.

(** Section 6.1 [b-in-a] *)
Theorem first_steps_agree : A_i G j 1 ≡ B_i G j 1.
Proof. exact (Headlines.A_1_is_B_1 G j). Qed.

(** Figure 6 [core-solver] *)
Theorem parity_game_solver_gives_the_regions :
  (exists W0 W1, ParityGameSolver G W0 W1) /\
  forall W0 W1, ParityGameSolver G W0 W1 -> W0 ≡ W G P0 /\ W1 ≡ W G P1.
Proof.
  exact (conj (Solvers.ParityGameSolver_ends G Game)
              (fun W0 W1 Run => Solvers.ParityGameSolver_correct G W0 W1 Run Game)).
Qed.

(** Figure 8 [partial-solver] *)
Theorem partial_solver_is_sound :
  (exists W0 W1, PartialSolver G W0 W1) /\
  forall W0 W1, PartialSolver G W0 W1 -> W0 ⊆ W G P0 /\ W1 ⊆ W G P1.
Proof.
  exact (conj (Solvers.PartialSolver_ends G Game)
              (fun W0 W1 => Solvers.PartialSolver_sound G W0 W1 Game)).
Qed.

(** Section 6.4 [partial-solver] *)
Theorem partial_solver_is_complete_on_buchi_games W0 W1 :
  (forall s, states G s -> 1 <= colour G s <= 2) ->
  PartialSolver G W0 W1 -> W0 ≡ W G P0 /\ W1 ≡ W G P1.
Proof. exact (Solvers.PartialSolver_complete_on_buchi G W0 W1 Game). Qed.

(** Lemma 6 [closed-subgame] *)
Theorem strategies_of_closed_subgames_carry_over T σ' : closed G j T -> strategy (G ↾ T) j σ' ->
  exists σ, strategy G j σ /\ (memoryless σ' -> memoryless σ) /\
    forall s ρ, T s -> Play G j s σ ρ <-> Play (G ↾ T) j s σ' ρ.
Proof. exact (Subgames.strategy_up G j T σ' Game). Qed.

(** Corollary 2 [closed-subgame] *)
Theorem wins_of_closed_subgames_carry_over T : closed G j T -> W (G ↾ T) j ⊆ W G j.
Proof. exact (Regions.W_up Game). Qed.

Variable d : nat.
Hypothesis Colours : forall s, states G s -> colour G s <= d.

(** Lemmas 2 and 3 [product] *)
Theorem core_is_the_region_of_the_product s : A G j s <-> W (product G j d) j (s, 0).
Proof. exact (Product.A_by_product G j d Game Colours s). Qed.

(** Lemma 4 [product-attractor] *)
Theorem approximation_step_is_an_attractor_of_the_product i s :
  (forall s, states G s -> 1 <= colour G s) ->
  B_i G j (S i) s <-> product_attractor G j d (B_i G j i) (s, 0).
Proof. exact (Product.B_i_by_product G j d Game Colours i s). Qed.

(** Lemma 5 [upward-closed] *)
Theorem product_attractor_is_upward_closed T s v u :
  product_attractor G j d T (s, v) -> reward_less j v u -> u <= d ->
  product_attractor G j d T (s, u).
Proof. exact (Product.product_attractor_upward G j d Game Colours T s v u). Qed.

(** * Not the paper's: the sets F and L of Beyond.v *)

(** [further-sets-are-won] *)
Theorem episodes_and_lingering_win : F G j ⊆ L G j /\ L G j ⊆ W G j.
Proof. exact (conj (Episodes.F_in_L G j) (Episodes.L_in_W G j Game)). Qed.

(** [b-in-attractor-of-f] *)
Theorem approximation_is_attracted_to_the_episodes : B G j ⊆ Attr G j (F G j).
Proof. exact (Episodes.B_in_Attr_F G j Game). Qed.

End AllGames.

(** * The programs that the Python code is compared with *)

(** Executable.v [model] *)
Theorem programs_compute_the_sets t j : total t = true ->
  parity_game (game_of t) /\
  is_exactly (W (game_of t) j) (compute_W t j) /\
  is_exactly (A (game_of t) j) (compute_A t j) /\
  is_exactly (B (game_of t) j) (compute_B t j).
Proof.
  exact (fun Total => conj (Programs.total_game t Total) (conj (Programs.compute_W_spec t Total j)
           (conj (Programs.compute_A_spec t Total j) (Programs.compute_B_spec t Total j)))).
Qed.

(** * Worked values, and what does not hold *)

(** Figures 1, 4 and 7 [model] *)
Example figures_are_parity_games : Forall parity_game [figure_1; figure_4; figure_7; three_states].
Proof. exact WorkedValues.figures_are_games. Qed.

(** Figure 1 [model] *)
Example figure_1_has_its_worked_values (G := figure_1) :
  is_exactly (W G P0) [0; 1; 2; 3] /\ is_exactly (A G P0) [2; 3] /\ is_exactly (B G P0) [2; 3] /\
  is_exactly (W G P1) [4] /\ is_exactly (A G P1) [4] /\ is_exactly (B G P1) [4].
Proof. exact WorkedValues.figure_1_sets. Qed.

(** Figure 1 [model] *)
Example figure_1_has_a_fatal_attractor : fatal_attractor figure_1 P0 (eq 3).
Proof. exact WorkedValues.figure_1_fatal. Qed.

(** Figure 4 [model] *)
Example figure_4_has_its_worked_values (G := figure_4) :
  is_exactly (W G P0) [0; 1; 2; 3] /\ is_exactly (A G P0) [0; 3] /\ is_exactly (B G P0) [].
Proof. exact WorkedValues.figure_4_sets. Qed.

(** Figure 4 [model] *)
Example figure_4_has_its_sequence_B_i (B_ := B_i figure_4 P0) :
  is_exactly (B_ 0) [0; 1; 2; 3] /\ is_exactly (B_ 1) [0; 1; 3] /\ is_exactly (B_ 2) [0; 3] /\
  is_exactly (B_ 3) [3] /\ is_exactly (B_ 4) [].
Proof. exact WorkedValues.figure_4_B_i. Qed.

(** Figure 4 [model] *)
Example figure_4_has_its_sequence_A_i (A_ := A_i figure_4 P0) :
  is_exactly (A_ 0) [0; 1; 2; 3] /\ is_exactly (A_ 1) [0; 1; 3] /\ is_exactly (A_ 2) [0; 3] /\
  is_exactly (A_ 3) [0; 3].
Proof. exact WorkedValues.figure_4_A_i. Qed.

(** Proposition 10 as printed: its premises hold (Proposition 11), and in this game player 0 has no
    optimal strategy, even with memory. [optimal-as-printed] *)
Example proposition_10_is_false_as_printed :
  (forall V (G : game V) j, parity_game G -> (forall s, states G s -> owner G s = j) ->
     exists σ, memoryless σ /\ optimal G j σ) /\
  parity_game two_choices /\ forall σ, ~ optimal two_choices P0 σ.
Proof.
  exact (conj (@Optimal.optimal_alone)
           (conj WorkedValues.two_choices_is_a_game Optimal.nothing_is_optimal)).
Qed.

(** Figure 4 [core-no-dominion] *)
Example core_need_not_be_a_dominion : ~ dominion figure_4 P0 (A figure_4 P0).
Proof. exact WorkedValues.figure_4_no_dominion. Qed.

(** Figure 4 [attractor-no-dominion] *)
Example attractor_of_core_need_not_be_a_dominion (G := figure_4) :
  ~ dominion G P0 (Attr G P0 (A G P0)).
Proof. exact WorkedValues.figure_4_attractor_no_dominion. Qed.

(** Section 6.1 [second-step] *)
Example second_steps_can_differ : (A_i three_states P1 2 ∖ B_i three_states P1 2) 1.
Proof. exact WorkedValues.second_steps_differ. Qed.

(** Figure 4 [b-not-a] *)
Example approximation_can_differ_from_core :
  exists (G : game nat) j s, parity_game G /\ A G j s /\ ~ B G j s.
Proof. exact WorkedValues.B_differs_from_A. Qed.

(** Figure 4 [incomplete] *)
Example partial_solver_can_decide_nothing : PartialSolver figure_4 ∅ ∅.
Proof. exact WorkedValues.figure_4_undecided. Qed.

(** Section 6.4 [incomplete] *)
Example three_states_defeat_the_partial_solver :
  is_exactly (W three_states P1) [0; 1; 2] /\ PartialSolver three_states ∅ ∅.
Proof. exact WorkedValues.three_states_undecided. Qed.

(** Figure 7 [b-exceeds-fatal] *)
Example approximation_can_exceed_the_fatal_attractors (G := figure_7) :
  is_exactly (A G P0) [0; 1; 3] /\ is_exactly (B G P0) [0; 1; 3] /\
  forall j X, fatal_attractor G j X -> empty X.
Proof. exact WorkedValues.figure_7_sets. Qed.
