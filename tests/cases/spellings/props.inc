#ifndef PROP
#define PROP(id, text)
#endif
PROP(1, "Prop has slipped") /*> Prop has slipped */
croak("Props are missing"); /*> Props are missing */
#undef PROP
