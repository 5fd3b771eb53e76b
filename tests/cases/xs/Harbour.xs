#include "XSUB.h"

static void
moor(void)
{
    #if 0
    croak("Before MODULE, an indented directive is one");
    #endif
    #define NO_ROPE "Rope is missing"
    croak(NO_ROPE); /*> Rope is missing */
}

MODULE = Harbour  PACKAGE = Harbour

# Don't "quote */* here: croak("A comment in the first column")
#include the tides/* in the plan

=head1 Not read

INCLUDE: unread.inc

=cut

void
dock(ship)
    SV *ship
  PREINIT:
    const char *why = "Quay is taken";
# A comment between two parts of one XSUB.
CODE:
    #if 0
    croak(why); /*> Quay is taken */
    #endif
    # A comment goes on \
    croak("past a backslash");
#if 0
    croak("A directive in the first column is one");
#endif
#define QUOTE(word) croak("No " \
    #word)
    QUOTE(berth); /*> No berth */
    croak("Tide is "  /*> Tide is out */
    # it isn't "in
          "out");

TYPEMAP: <<"END OF TYPES";
Buoy *	T_BUOY

OUTPUT
T_BUOY
	# croak(\"A comment in a typemap\");
	if (!$var) croak(\"${Package}::$func_name gave no buoy\\n\") /*> %s::%s gave no buoy */
END OF TYPES

INCLUDE : tugs.part

void
sail()
  PPCODE:
    croak("Wind is \"foul\""); /*> Wind is "foul" */
