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

(** ** Statements *)

Definition runs {R} (s : statement R) (returns : R -> Prop) (onward : Prop) :=
  match s with Some (Returned r) => returns r | Some Onward => onward | None => False end.

Section Rules.
Context {R : Type} (returns : R -> Prop) (onward : Prop).

Lemma function_runs body : runs body returns False -> exists r, function body = Some r /\ returns r.
Proof. destruct body as [[r|]|]; [now exists r | easy..]. Qed.

Lemma give_runs result r : result = Some r -> returns r -> runs (give result) returns onward.
Proof. now intros ->. Qed.

Lemma assignment_runs {X} value (x : X) (rest : X -> statement R) :
  value = Some x -> runs (rest x) returns onward -> runs (bind value rest) returns onward.
Proof. now intros ->. Qed.

Lemma sequence_runs first rest :
  runs first returns (runs (rest tt) returns onward) -> runs (sequence first rest) returns onward.
Proof. now destruct first as [[]|]. Qed.

Lemma when_runs test b body : test = Some b ->
  (b = true -> runs (body tt) returns onward) -> (b = false -> onward) ->
  runs (when test body) returns onward.
Proof. intros ->. destruct b; simpl; auto. Qed.

(** Each turn that does not return shows [passed] of its index. *)
Lemma loop_runs (passed : Z -> Prop) start stop a b body :
  start = Some a -> stop = Some b -> 0 <= a /\ 0 <= b ->
  (forall i, a <= i < b -> (forall k, a <= k < i -> passed k) ->
    runs (body i) returns (passed i)) ->
  ((forall i, a <= i < b -> passed i) -> onward) ->
  runs (for_range start stop body) returns onward.
Proof.
  intros -> -> ? Turn Done. unfold for_range, bind. replace (_ && _) with true by lia.
  enough (All : forall n i, a <= i -> n = Z.to_nat (b - i) -> (forall k, a <= k < i -> passed k) ->
            runs (turns body n i) returns onward) by (apply All; intros; lia).
  induction n as [|n IH]; intros i ? ? Before; [apply Done; intros; apply Before; lia|].
  specialize (Turn i ltac:(lia) Before). simpl. destruct (body i) as [[]|]; [easy | | easy].
  apply IH; [lia..|]. intros k ?. destruct (Z.eq_dec k i) as [->|]; [easy | apply Before; lia].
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
  | |- negate _ = _ => eapply negate_gives; evaluate
  | |- both _ _ = _ => eapply both_gives; [evaluate | intros ?; evaluate]
  | |- either _ _ = _ => eapply either_gives; [evaluate | intros ?; evaluate]
  | |- ?call = _ => first [solve [eauto 2 with gives nocore]
                          | eapply checks_gives; solve [eauto 2 with checks nocore]
                          | fail 1 "nothing shows that this call is safe:" call]
  end.

Ltac run := cbv beta;
  lazymatch goal with
  | |- runs skip _ ?onward => change onward; run
  | |- runs (give _) _ _ => eapply give_runs; [evaluate | cbv beta; try discriminate]
  | |- runs (bind _ _) _ _ => eapply assignment_runs; [evaluate | run]
  | |- runs (sequence _ _) _ _ => apply sequence_runs; run
  | |- runs (when _ _) _ _ => eapply when_runs; [evaluate | intros ?; run | intros ?; run]
  | _ => idtac
  end.

Ltac enter := apply function_runs.

(** Leaves one turn, and then what follows the loop. *)
Ltac loop passed := eapply (loop_runs _ _ passed); [evaluate | evaluate | try bound | cbv beta..].
