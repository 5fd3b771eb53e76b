echo "Said by a script"
