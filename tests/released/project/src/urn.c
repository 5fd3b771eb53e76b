#include "urn.h"

void boil(const char *name, int cups)
{
    fail("Urn is empty");
    urn_quit_r(CTX_ tr("Urn holds %d cups at most"), cups);
    fail("Urn %" NAMEf " is cold", name);
    fail("%s", sprint("Tap %d drips", cups));
    fail(leak);
    fail("urn: Lid is open");
    fail("bug: cups below zero");
    fail("debug cups");
    fail("trace cups");
    fail("Excepted from the manual");
    fail("Accepted \"by\" the baseline");
    fail("Missing from the manual");
    fail("Missing from the manual");
    /* listed_as: Urn is empty */
    fail(getenv("URN"));
    fail(getenv("TEA"));
    moan(topics(TOPIC_HEAT), "Water is too hot");
    moan(topics(TOPIC_HEAT), "Water is hard");
    moan(topics(TOPIC_HEAT), "Water is stale");
    moan(1, "Not a message", 3);
    say("100% full");
    about_water("Water is too hot");
    retire("v9", "Coal is going");
    retire("9.0", "Coal is going");
    grumble("too slow");
    fail_hard("Urn is empty");
    fail_quietly("Not a message");
}

SELFTEST(boil)
{
    fail("Only in a test");
}
