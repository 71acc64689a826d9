"""Deciding a claim for every game up to a size, with Z3. docs/proving.md explains the method.

| Module | Job |
| --- | --- |
| `prove` | The public function: the sizes in turn, workers, time and the result |
| `cases` | One size and one pattern of parities, with each path confirmed on real games |
| `symbolic_game` | The game and the sets that a claim is given |
| `paths` | Running ordinary Python down every path that some game can take |
| `paper_sets`, `further_sets`, `equations` | W, A and B, F and L, and fixed points as formulas |
| `circuit`, `sat` | Formulas, and asking Z3 whether some can all be true |
"""
