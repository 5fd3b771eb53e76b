#include "kiln.h"

const char *const kiln_faults[] = { "Kiln is cold", "Kiln is full" };
const char *kiln_last = "Kiln is new";
static const struct part parts[] = { { 1, "Element has failed" }, { 2, "Relay is stuck" } };

const struct part *
kiln_find(int id)
{
    size_t n;

    for (n = 0; n < 2; n++)
        if (parts[n].id == id)
            return &parts[n];
    return NULL;
}

const char *
kiln_state(int heat)
{
    static char text[40];

    if (heat < 0)
        return kiln_faults[0];
    sprintf(text, "Kiln is at %d", heat);
    return text;
}

static int
check_door(const char **why)
{
    if (why)
        *why = "Door is ajar";
    return 0;
}

int
kiln_check(int heat, const char **why)
{
    if (heat > 9) {
        why[0] = "Heat is too high";
        return 0;
    }
    return check_door(why);
}

void
kiln_describe(char *into, size_t size, int heat)
{
    snprintf(into, size, "Heat is %d", heat);
}

SV *
kiln_report(pTHX_ int heat)
{
    SV *report = newSVpvs("Firing failed");

    if (heat)
        Perl_sv_catpvf(aTHX_ report, " at %d", heat);
    return sv_2mortal(report);
}

void
kiln_add(SV *report)
{
    sv_catpv(report, " again");
}

static void
set_trouble(struct kiln *k, const char *trouble)
{
    k->trouble = trouble;
}

void
kiln_fire(struct kiln *k, struct wheel *w)
{
    kiln_last = "Kiln was fired";
    set_trouble(k, "Flue is blocked");
    k->next->trouble = "Next kiln is busy";
    w->trouble = "Wheel wobbles";
    snprintf(k->note, sizeof k->note, "Load %d is wet", 1);
}
