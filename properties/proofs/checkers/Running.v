(** Running translated Python on unknown inputs: a rule for each word of Python.v, and the tactic
    [run], which applies them up to the next loop or call. *)

From Coq Require Export Lia ZifyBool.
From Wincore Require Export Python.
Local Open Scope Z_scope.

Ltac Zify.zify_post_hook ::= Z.div_mod_to_equations; elim_bool_cstr.

Lemma len_fits {X b f} (a : @array X b f) : 0 <= len a < 2 ^ 63.
Proof. destruct a as [l Holdable]. unfold len, fits in *. cbn [items]. lia. Qed.

Lemma item_fits (a : integers) i : - 2 ^ 63 <= a.[i] < 2 ^ 63.
Proof.
  destruct a as [l Holdable]. unfold item. cbn [items].
  apply andb_prop, proj1 in Holdable. rewrite forallb_forall in Holdable.
  destruct (nth_in_or_default (Z.to_nat i) l 0) as [Fits%Holdable| ->]; unfold fits in *; lia.
Qed.

(** ** Expressions *)

Lemma bind_gives {X Y} run (rest : X -> option Y) x y :
  run = Some x -> rest x = Some y -> bind run rest = Some y.
Proof. now intros ->. Qed.

Lemma read_gives {X b f} (a : @array X b f) index i :
  index = Some i -> 0 <= i < len a -> read a index = Some a.[i].
Proof. intros -> ?. unfold read, bind. now replace (_ && _) with true by lia. Qed.

Lemma calculate_gives operation left right x y : left = Some x -> right = Some y ->
  - 2 ^ 63 <= operation x y < 2 ^ 63 -> calculate operation left right = Some (operation x y).
Proof. intros -> -> ?. unfold calculate, bind, fits. now replace (_ && _) with true by lia. Qed.

Lemma remainder_gives left x : left = Some x -> calculate Z.modulo left (Some 2) = Some (x mod 2).
Proof. intros. apply calculate_gives; auto. lia. Qed.

Lemma relate_gives {X} (relation : X -> X -> bool) left right x y :
  left = Some x -> right = Some y -> relate relation left right = Some (relation x y).
Proof. now intros -> ->. Qed.

Lemma negate_gives test b : test = Some b -> negate test = Some (negb b).
Proof. now intros ->. Qed.

Lemma both_gives left right a b :
  left = Some a -> (a = true -> right tt = Some b) -> both left right = Some (a && b).
Proof. intros ->. destruct a; simpl; auto. Qed.

Lemma either_gives left right a b :
  left = Some a -> (a = false -> right tt = Some b) -> either left right = Some (a || b).
Proof. intros ->. destruct a; simpl; auto. Qed.

Lemma paired_gives {R State} result (r : R) (state : State) :
  result = Some r -> paired result state = Some (r, state).
Proof. now intros ->. Qed.

Definition updated (old : integers) i x (new : integers) :=
  len new = len old /\ new.[i] = x /\ forall k, 0 <= k -> k <> i -> new.[k] = old.[k].

Lemma replaced_item (l : list Z) x : forall n, (n < length l)%nat ->
  let new := firstn n l ++ x :: skipn (S n) l in
  length new = length l /\ (forall k, nth k new 0 = if (k =? n)%nat then x else nth k l 0) /\
  (forallb fits l = true -> forallb fits new = fits x).
Proof.
  induction l as [|y l IH]; intros [|n] Short; cbn [length] in Short; [lia | lia | |].
  - split; [easy|]. split; [now intros []|]. cbn. intros [_ ->]%andb_prop. apply andb_true_r.
  - destruct (IH n ltac:(lia)) as (Length & Items & Fit). split; [exact (f_equal S Length)|].
    split; [intros [|k]; [easy | apply Items]|]. cbn. intros [-> ?]%andb_prop. now apply Fit.
Qed.

Lemma write_gives a i x : 0 <= i < len a -> - 2 ^ 63 <= x < 2 ^ 63 ->
  exists new, write a (Some i) (Some x) = Some new /\ updated a i x new.
Proof.
  intros Inside ?. unfold write, bind. replace ((0 <=? i) && _) with true by lia.
  destruct (replaced_item (items a) x (Z.to_nat i)) as (Length & Items & Fit);
    [unfold len in Inside; lia|].
  cbv zeta. destruct (bool_dec _ _) as [|[]].
  - eexists. split; [reflexivity|]. unfold updated, len, item. cbn [items].
    rewrite Length, Items, Nat.eqb_refl. do 2 (split; [easy|]). intros k ? ?. rewrite Items.
    now replace (_ =? _)%nat with false by lia.
  - destruct (andb_prop _ _ (holdable _ _ a)) as [All Short].
    rewrite Length, Short, (Fit All). unfold fits. lia.
Qed.

Lemma gives_by {R} (run : option R) r : (exists r', run = Some r' /\ r' = r) -> run = Some r.
Proof. now intros (? & -> & ->). Qed.

(** ** Functions that accept or reject *)

Definition accepts (run : option bool) := match run with Some true => true | _ => false end.

(** The run ends well, and accepts only if P. *)
Definition checks run (P : Prop) := exists b, run = Some b /\ (b = true -> P).

Lemma checks_gives {run P} : checks run P -> run = Some (accepts run).
Proof. now intros ([] & -> & _). Qed.

Lemma checks_shows {run P} : checks run P -> accepts run = true -> P.
Proof. intros ([] & -> & ?); [auto | easy]. Qed.

Lemma checks_safe {run P} : checks run P -> run <> None.
Proof. now intros (? & -> & _). Qed.

Lemma checks_sound {run P} : checks run P -> run = Some true -> P.
Proof. intros (? & -> & ?) [= ->]. auto. Qed.

(** The same for a function that writes, where P speaks of the scratch arrays after the run. *)
Definition checks_into {State} run (P : State -> Prop) :=
  exists result, run = Some result /\ (fst result = true -> P (snd result)).

(** ** Statements *)

Section Rules.
Context {R State : Type}.
Implicit Types (returns : R -> Prop) (onward : State -> Prop).

Definition runs (s : statement R State) returns onward :=
  match s with Some (Returned r) => returns r | Some (Onward state) => onward state | _ => False end.

Lemma function_runs returns body :
  runs body returns (fun _ => False) -> exists r, function body = Some r /\ returns r.
Proof. destruct body as [[r|]|]; [now exists r | easy..]. Qed.

Lemma give_runs returns onward result r :
  result = Some r -> returns r -> runs (give result) returns onward.
Proof. now intros ->. Qed.

Lemma assignment_runs returns onward {X} value (x : X) rest :
  value = Some x -> runs (rest x) returns onward -> runs (bind value rest) returns onward.
Proof. now intros ->. Qed.

Lemma write_runs returns onward a index value i x rest : index = Some i -> value = Some x ->
  0 <= i < len a -> - 2 ^ 63 <= x < 2 ^ 63 ->
  (forall new, updated a i x new -> runs (rest new) returns onward) ->
  runs (bind (write a index value) rest) returns onward.
Proof. intros -> -> Inside Fits. destruct (write_gives a i x Inside Fits) as (? & -> & ?). simpl. auto. Qed.

Lemma sequence_runs returns onward first rest :
  runs first returns (fun state => runs (rest state) returns onward) ->
  runs (sequence first rest) returns onward.
Proof. now destruct first as [[]|]. Qed.

Lemma when_runs returns onward test b body state : test = Some b ->
  (b = true -> runs (body tt) returns onward) -> (b = false -> onward state) ->
  runs (when test body state) returns onward.
Proof. intros ->. destruct b; simpl; auto. Qed.

(** The invariant [holds i] is true of the state before the turn i. *)
Lemma range_runs (holds : Z -> State -> Prop) returns onward start stop a b body state :
  start = Some a -> stop = Some b -> 0 <= a /\ 0 <= b -> holds a state ->
  (forall i state, a <= i < b -> holds i state -> runs (body i state) returns (holds (i + 1))) ->
  (forall i state, b <= i -> holds i state -> onward state) ->
  runs (for_range start stop body state) returns onward.
Proof.
  intros -> -> ? First Turn Done. unfold for_range, bind. replace (_ && _) with true by lia.
  enough (All : forall n i state, a <= i -> n = Z.to_nat (b - i) -> holds i state ->
            runs (turns body n i state) returns onward) by (apply All; (easy || lia)).
  induction n as [|n IH]; intros i now ? ? Holds; [apply (Done i); [lia | easy]|].
  specialize (Turn i now ltac:(lia) Holds). simpl. destruct (body i now) as [[]|]; [easy | | easy].
  apply IH; [lia.. | easy].
Qed.

Lemma each_runs (holds : State -> Prop) returns onward {X} (parts : list X) body state :
  holds state -> (forall part state, holds state -> runs (body part state) returns holds) ->
  (forall state, holds state -> onward state) -> runs (for_each parts body state) returns onward.
Proof.
  intros First Turn Done. revert state First.
  induction parts as [|part rest IH]; intros state Holds; [now apply Done|].
  specialize (Turn part state Holds). simpl. destruct (body part state) as [[]|]; [easy | | easy].
  now apply IH.
Qed.

(** A loop that writes nothing: each turn that does not return shows [passed] of its index. *)
Lemma reading_runs (passed : Z -> Prop) returns onward start stop a b body state :
  start = Some a -> stop = Some b -> 0 <= a /\ 0 <= b ->
  (forall i, a <= i < b -> (forall k, a <= k < i -> passed k) ->
    runs (body i state) returns (fun next => next = state /\ passed i)) ->
  ((forall i, a <= i < b -> passed i) -> onward state) ->
  runs (for_range start stop body state) returns onward.
Proof.
  intros Start Stop ? Turn Done.
  apply (range_runs (fun i now => now = state /\ forall k, a <= k < i -> passed k) _ _ _ _ a b);
    [easy.. | split; [easy | lia] | |].
  - intros i ? Inside [-> Before]. specialize (Turn i Inside Before).
    destruct (body i state) as [[]|]; [easy | | easy]. destruct Turn. split; [easy|].
    intros k ?. destruct (Z.eq_dec k i) as [->|]; [easy | apply Before; lia].
  - intros i ? ? [-> Before]. apply Done. intros. apply Before. lia.
Qed.
End Rules.

(** ** Tactics *)

(** The lemmas that say what a function gives, and that it checks something. *)
Create HintDb gives discriminated.
Create HintDb checks discriminated.

Ltac note fact := let T := type of fact in
  lazymatch goal with _ : T |- _ => fail | _ => pose proof fact end.

(** A bound that follows from the tests so far, and from what a machine can hold. *)
Ltac bound := first [assumption | lia |
  repeat match goal with
         | |- context [item ?a ?i] => note (item_fits a i)
         | |- context [len ?a] => note (len_fits a)
         | _ : context [len ?a] |- _ => note (len_fits a)
         end; lia].

#[export] Hint Extern 1 (_ <= _ < _) => bound : gives checks.
#[export] Hint Extern 1 (_ <= _ <= _) => bound : gives checks.
#[export] Hint Extern 1 (@eq Z _ _) => lia : gives checks.

(** Finds the value of an expression, and leaves the bounds and calls that it cannot settle. *)
Ltac evaluate := cbv beta;
  lazymatch goal with
  | |- Some _ = _ => reflexivity
  | |- bind _ _ = _ => eapply bind_gives; [evaluate | evaluate]
  | |- read _ _ = _ => eapply read_gives; [evaluate | try bound]
  | |- calculate Z.modulo _ _ = _ => eapply remainder_gives; evaluate
  | |- calculate _ _ _ = _ => eapply calculate_gives; [evaluate | evaluate | try bound]
  | |- relate _ _ _ = _ => eapply relate_gives; [evaluate | evaluate]
  | |- paired _ _ = _ => eapply paired_gives; evaluate
  | |- negate _ = _ => eapply negate_gives; evaluate
  | |- both _ _ = _ => eapply both_gives; [evaluate | intros ?; evaluate]
  | |- either _ _ = _ => eapply either_gives; [evaluate | intros ?; evaluate]
  | |- ?call = _ => first [solve [eauto 2 with gives nocore]
                          | eapply checks_gives; solve [eauto 2 with checks nocore]
                          | fail 1 "nothing shows that this call is safe:" call]
  end.

(** A file whose functions write makes this take the fields out of a scratch that has been built. *)
Ltac open_scratch := idtac.

Ltac run := cbv beta iota; open_scratch;
  lazymatch goal with
  | |- runs (skip ?state) _ ?onward => change (onward state); run
  | |- runs (give _) _ _ => eapply give_runs; [evaluate | cbv beta; try discriminate]
  | |- runs (bind (write _ _ _) _) _ _ =>
    eapply write_runs; [evaluate | evaluate | try bound | try bound | intros ? ?; run]
  | |- runs (bind _ _) _ _ => eapply assignment_runs; [evaluate | run]
  | |- runs (sequence _ _) _ _ => apply sequence_runs; run
  | |- runs (when _ _ _) _ _ => eapply when_runs; [evaluate | intros ?; run | intros ?; run]
  | |- ?state = ?state /\ _ => split; [reflexivity|]
  | _ => idtac
  end.

Ltac enter := apply function_runs.

(** For a loop that only reads. It leaves one turn, and then what follows the loop. *)
Ltac loop passed := eapply (reading_runs passed); [evaluate | evaluate | try bound | cbv beta..].

(** For a loop that writes. It leaves the start, one turn, and then what follows the loop. *)
Ltac loop_keeping holds := eapply (range_runs holds); [evaluate | evaluate | try bound | cbv beta..].
