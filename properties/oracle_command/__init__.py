"""What `wincore oracle` adds to pytest, so that the obligations run from any folder.

`wincore.testing.run_oracle` starts `__main__.py` in a process of its own. Only that process and its
workers can import `properties`, which a wheel keeps in `wincore/_oracle_files/`.
"""
