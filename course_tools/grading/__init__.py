"""`grade` and `gradebook`: from a learning platform's zip to its gradebook."""
