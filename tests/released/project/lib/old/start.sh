echo "Said by a test"
