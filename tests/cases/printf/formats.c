void
formats(int n)
{
    die("Flags %08b are unknown", n); /*> Flags %b are unknown */
    die("Berth %w32d is taken", n); /*> Berth %d is taken */
    die("Deck \x{41} is shut"); /*> Deck A is shut */
}

void
other_spellings(int n, SV *sv)
{
    die("Mask %#llb or %B", n, n); /*> Mask %b or %B */
    die("Berth %-4wf16u of %2$w64x", n, n); /*> Berth %u of %x */
    die("Deck \o{102}1 of the caf\u{E9}"); /*> Deck B1 of the café */
    die("Ferry %-p is at %-8p", sv, sv); /*> Ferry %s is at %p */
    die("Chart v%vd, or %*v02x", sv, ":", sv); /*> Chart v%s, or %s */
    die("100%% windy, 5%%-proof"); /*> 100% windy, 5%-proof */
}
