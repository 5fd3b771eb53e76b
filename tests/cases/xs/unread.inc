BOOT:
    croak("Nothing includes this");
