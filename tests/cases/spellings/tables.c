#include "kiln.h"

enum { CRACKED, WARPED, GLAZED };
static const char *const by_name[] = { [WARPED] = "Pot is warped", [CRACKED] = "Pot is cracked" };
static const char *grid[2][2] = { { "Row is cold", "Row is warm" }, { "Row is hot", 0 } };
static const char rows[][20] = { "Shelf is low", "Shelf is high" };
typedef struct { int code; const char *text; } cone_t;
static cone_t cones[] = { { 1, "Cone has bent" }, { 2, "Cone has melted" }, { 0, NULL } };
static const struct { struct { const char *brief, *full; } words; } nested[] = {
    { { "wet", "Clay is wet" } }, { .words = { .full = "Clay is dry", .brief = "dry" } },
};

#define DOORS \
    DOOR(FRONT, "Front door is open") \
    DOOR(BACK, "Back door is open")
static const struct { int id; const char *text; } doors[] = {
#define DOOR(id, text) { DOOR_##id, text },
    DOORS
#undef DOOR
};

static const char *const vents[] = {
#define VENT(id, text) [id] = text,
#include "vents.def"
#undef VENT
};

static const char *
door_text(int id)
{
    switch (id) {
#define DOOR(id, text) case DOOR_##id: return text;
    DOORS
#undef DOOR
    }
    return "Door is unknown";
}

static const char *
vent_text(int id)
{
    switch (id) {
#define VENT(id, text) case id: return text;
#include "vents.def"
    }
    return NULL;
}

static const char *
flue_text(int id)
{
    switch (id) {
#include "made_by_the_build.def"
    }
    return "Flue is unknown";
}

static void
props(int id)
{
    const char *why = NULL;

    switch (id) {
#define VENT(id, text) case id: why = text; break;
#include "vents.def"
    }
    warn("%s", why); /*> Vent is blocked */ /*> Vent is loose */
#define PROP(id, text) if (n == id) warn(text);
#include "props.inc"
}

void
tables(int n)
{
    const cone_t *cone;
    const char *const *each;
    const char *local[] = { "Tongs are hot", "Tongs are lost" };
    cone_t copy = cones[n];

    croak("%s", by_name[CRACKED]); /*> Pot is cracked */
    croak(by_name[n]); /*> Pot is cracked */ /*> Pot is warped */
    croak("%s", *(by_name + n)); /*> Pot is cracked */ /*> Pot is warped */
    croak("%s", grid[n][n]); /*> Row is cold */ /*> Row is warm */ /*> Row is hot */
    croak("%s", grid[0][1]); /*> Row is warm */
    croak("%s", rows[n]); /*> Shelf is low */ /*> Shelf is high */
    croak("%s", local[n & 1]); /*> Tongs are hot */ /*> Tongs are lost */
    for (cone = cones; cone->text; cone++)
        warn("%s", cone->text); /*> Cone has bent */ /*> Cone has melted */
    for (each = by_name; *each; each++)
        warn("%s", *each); /*> Pot is cracked */ /*> Pot is warped */
    warn("%s", copy.text); /*> Cone has bent */ /*> Cone has melted */
    warn("%s", (*cone).text); /*> Cone has bent */ /*> Cone has melted */
    warn("%s", nested[n].words.full); /*> Clay is wet */ /*> Clay is dry */
    warn("%s", doors[n].text); /*> Front door is open */ /*> Back door is open */
    warn("%s", door_text(n)); /*> Front door is open */ /*> Back door is open */ /*> Door is unknown */
    warn("%s", vents[n]); /*> Vent is blocked */ /*> Vent is loose */
    warn("%s", vent_text(n)); /*> Vent is blocked */ /*> Vent is loose */
    warn("%s", flue_text(n)); /*> ? */
    warn("%s", kiln_faults[n]); /*> Kiln is cold */ /*> Kiln is full */
    warn("%s", kiln_find(n)->text); /*> Element has failed */ /*> Relay is stuck */
    warn("%s", ((const char *[]){ "Peg is short", "Peg is long" })[n]); /*> Peg is short */ /*> Peg is long */
    warn("%s", elsewhere[n]); /*> ? */
}
