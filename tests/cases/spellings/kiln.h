struct part { int id; const char *text; };
struct kiln { const char *trouble; char note[64]; struct kiln *next; void (*alarm)(const char *, ...); };
struct wheel { const char *trouble; };

extern const char *const kiln_faults[];
extern const char *kiln_last;
const struct part *kiln_find(int id);
const char *kiln_state(int heat);
int kiln_check(int heat, const char **why);
void kiln_describe(char *into, size_t size, int heat);
SV *kiln_report(pTHX_ int heat);
void kiln_add(SV *report);
