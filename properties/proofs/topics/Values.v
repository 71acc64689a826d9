(** Colours as the proved checkers see them, and the three arguments about plays that their hints
    stand for. Nothing here depends on the translation. *)

From Coq Require Import ZArith.
From Wincore Require Export Sequences.
Local Open Scope Z_scope.

Local Ltac Zify.zify_post_hook ::= Z.div_mod_to_equations.

(** Or tactics would compute with 2^62, digit by digit. *)
Global Opaque Z.modulo Z.pow.

(** The value of a colour for a player, and back. *)
Definition worth j (c : nat) := Z.of_nat c - 2 ^ 62 + match j with P0 => 0 | P1 => 1 end.
Definition colour_worth j x := Z.to_nat (x - worth j 0).

Definition even x := x mod 2 = 0.
Definition odd x := x mod 2 = 1.

(** [one] is at least as good as [other] in the reward order. *)
Definition no_worse one other := if Z.even one then odd other \/ other <= one
                                 else odd other /\ one <= other.

Lemma parity x : Z.even x = true /\ even x \/ Z.even x = false /\ odd x.
Proof. unfold even, odd. rewrite Zmod_even. destruct (Z.even x); auto. Qed.

Lemma no_worse_iff a b : no_worse a b <-> ~ (a < b /\ even b \/ b < a /\ odd a).
Proof. unfold no_worse. destruct (parity a) as [[-> ?]|[-> ?]]; unfold even, odd in *; lia. Qed.

Lemma no_worse_even {a b} : no_worse a b -> even b -> even a /\ b <= a.
Proof. rewrite no_worse_iff. unfold even, odd. lia. Qed.

Lemma no_worse_odd {a b} : no_worse a b -> odd a -> odd b /\ a <= b.
Proof. rewrite no_worse_iff. unfold even, odd. lia. Qed.

Lemma no_worse_trans {a b c} : no_worse a b -> no_worse b c -> no_worse a c.
Proof. rewrite !no_worse_iff. unfold even, odd. lia. Qed.

Lemma no_worse_max {a b} c : no_worse a b -> no_worse (Z.max a c) (Z.max b c).
Proof.
  rewrite !no_worse_iff. unfold even, odd.
  destruct (Z.max_spec a c) as [[? ->]|[? ->]], (Z.max_spec b c) as [[? ->]|[? ->]]; lia.
Qed.

Lemma favoured_worth j c : favoured c = j <-> even (worth j c).
Proof.
  unfold favoured, even, worth. destruct (Nat.Even_or_Odd c) as [[h ->]|[h ->]].
  - rewrite Nat.even_mul. cbn [Nat.even orb]. destruct j; split; (easy || lia).
  - rewrite Nat.add_comm, Nat.even_add_mul_2. cbn [Nat.even]. destruct j; split; (easy || lia).
Qed.

Lemma feared_worth j c : favoured c = opponent j <-> odd (worth j c).
Proof. rewrite opponent_iff, favoured_worth. unfold even, odd. lia. Qed.

Lemma worth_mono j c c' : (c <= c')%nat -> worth j c <= worth j c'.
Proof. unfold worth. lia. Qed.

Lemma no_endless_rise (P : set nat) (f : nat -> Z) top :
  (forall k, P k -> f k < top /\ exists k', P k' /\ f k < f k') -> empty P.
Proof.
  intros Rises k. remember (Z.to_nat (top - f k)) as n eqn:Gap. revert k Gap.
  induction n as [n IH] using lt_wf_ind. intros k -> (? & k' & ? & ?)%Rises.
  apply (IH (Z.to_nat (top - f k'))) with k'; auto. lia.
Qed.

(** ** Nestings

    Were a feared colour the limit, no later step could come back to the place of a state that has
    it, as that step would land on a greater one. So the places of those states rise for ever. *)
Lemma nested_play_wins j π (place : nat -> Z) (stop bound : Z -> Z) count :
  (forall k, 0 <= place k < count) ->
  (forall p q, 0 <= p < count -> p <= q < stop p -> bound q <= bound p) ->
  (forall k, (odd (worth j (π k)) -> worth j (π k) <= bound (place k)) /\
     (place k < place (S k) \/
      place k < stop (place (S k)) /\ bound (place (S k)) < worth j (π (S k)))) ->
  ~ Ω (opponent j) π.
Proof.
  intros Placed Spans Allowed (e & [Recurs [n Below]] & Feared%feared_worth)%Ω_limit.
  destruct (Recurs n) as [first First].
  apply (no_endless_rise (fun k => (n <= k)%nat /\ π k = e) place count) with first; [|easy].
  intros k [Late <-]. split; [apply Placed|].
  assert (Step : forall m, (k <= m)%nat -> place k <= place m -> place k < place (S m)).
  { intros m ? ?. pose proof (proj1 (Allowed k) Feared). clear Feared.
    pose proof (worth_mono j _ _ (Below (S m) ltac:(lia))).
    specialize (Spans _ (place k) (Placed (S m))). destruct (proj2 (Allowed m)); lia. }
  clear Feared. destruct (Recurs (S k)) as (k' & Later & Same).
  exists k'. split; [lia|]. clear Same.
  induction Later; apply Step; lia.
Qed.

(** ** Thresholds

    They stay below the greatest colour until that is met. From there on they are odd, and above. *)
Lemma play_ends_in_tail j π (threshold : nat -> Z) best :
  even best -> (forall k, worth j (π k) < best) -> odd (threshold 0%nat) ->
  (forall k, threshold k <> best ->
     no_worse (Z.max (threshold k) (worth j (π (S k)))) (threshold (S k))) ->
  leads (opponent j) π 1 ->
  exists a, forall k, (a <= k)%nat ->
    threshold k <> best /\ odd (threshold k) /\ worth j (π (S k)) <= threshold k.
Proof.
  intros Even Low Start Steps ([|a] & ? & Feared%feared_worth & Top); [lia|].
  pose proof (fun k => worth_mono j _ _ (Top (S k) ltac:(lia))) as Below.
  specialize (Low (S a)). set (top := worth j (π (S a))) in *.
  assert (Reached : forall x, odd x \/ x <= top -> x <> best)
    by (intros x [Odd|] ->; [unfold even, odd in *|]; lia).
  assert (Before : forall k, odd (threshold k) \/ threshold k <= top).
  { induction k as [|k IH]; [auto|]. pose proof (Steps k (Reached _ IH)) as Step%no_worse_iff.
    specialize (Below k). clear - IH Step Below. unfold even, odd in *. lia. }
  assert (After : forall k, (S a <= k)%nat -> odd (threshold k) /\ top <= threshold k).
  { induction 1 as [|k _ [Odd ?]].
    - destruct (no_worse_odd (Steps a (Reached _ (Before a)))) as [? Above]; fold top.
      + destruct (Z.max_spec (threshold a) top) as [[_ ->]|[? ->]]; [easy|].
        destruct (Before a); [easy | now replace (threshold a) with top by lia].
      + fold top in Above. split; [easy | lia].
    - specialize (Steps k (Reached _ (Before k))). specialize (Below k).
      rewrite Z.max_l in Steps by lia. destruct (no_worse_odd Steps Odd). split; [easy | lia]. }
  exists (S a). intros k [? ?]%After. specialize (Below k). repeat split; [auto | easy | lia].
Qed.
