/* Written by mkurn */
void made(void) { fail("Not a message"); }
