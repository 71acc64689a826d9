"""Certificates: files that hold a claim and the hints that prove it (docs/certificates.md)."""
