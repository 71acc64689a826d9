"""The proof obligations. docs/trust.md says what they establish."""
