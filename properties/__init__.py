"""The proof obligations. docs/oracle.md says what they establish."""
