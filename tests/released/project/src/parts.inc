void fill(void) { fail("Urn is empty"); }
