static void
buffers(int n, const char *name)
{
    char text[80] = "Glaze ran", more[80], *heap, *end;
    int length;

    warn("%s", text); /*> Glaze ran */
    length = snprintf(text, sizeof text, "Batch %d", n);
    snprintf(text + length, sizeof text - length, " has %s", name);
    warn(text); /*> Batch %d has %s */
    sprintf(text, "Tile %d", n);
    sprintf(&text[strlen(text)], " is chipped");
    strlcpy(more, text, sizeof more);
    warn("%s", more); /*> Tile %d is chipped */
    if (asprintf(&heap, "Jug %s leaks", name) > 0)
        warn("%s", heap); /*> Jug %s leaks */
    heap = malloc(80);
    strcpy(heap, n ? "Mug" : "Cup");
    strncat(heap, " is dull", 9);
    warn("%s", heap); /*> Mug is dull */ /*> Cup is dull */
    warn("%s", strcat(strcpy(more, "Vase "), "is tall")); /*> Vase is tall */
    text[0] = '\0';
    strcat(text, "Bowl is deep");
    warn("%s", text); /*> Bowl is deep */
    strcpy(text, "Broken:");
    while (n--)
        strcat(text, " one");
    warn("%s", text); /*> Broken:%s */
    end = strdup("Plate is flat");
    warn("%s", end); /*> Plate is flat */
}

static void
cursor(int n)
{
    char text[80], *end = text;

    end += sprintf(end, "Urn %d", n);
    sprintf(end, " is empty");
    warn("%s", text); /*> ? */
}

static void
counted(int n)
{
    char text[80];
    int length = 0;

    length += sprintf(text + length, "Pot %d", n);
    length += sprintf(text + length, " is thin");
    warn("%s", text); /*> Pot %d is thin */
}

static void
characters(int n)
{
    char text[80] = "Stilt ? fell";

    text[6] = n;
    warn("%s", text); /*> ? */
}

static void
scalars(pTHX_ int n, SV *name)
{
    SV *msg = newSVpvn_flags("Oxide", 5, SVs_TEMP), *other = sv_newmortal();
    char text[80];

    Perl_sv_catpvf(aTHX_ msg, " %" SVf " is spent", SVfARG(name));
    Perl_warner(aTHX_ packWARN(WARN_MISC), "%s", SvPVX_const(msg)); /*> Oxide %s is spent */
    Perl_sv_setpvf(aTHX_ other, "Frit %d", n);
    sv_catsv(other, name);
    Perl_croak_sv(aTHX_ other); /*> Frit %d%s */
    my_snprintf(text, sizeof text, "Sieve %d is torn", n);
    yyerror(text); /*> Sieve %d is torn */
    qerror(Perl_mess(aTHX_ "Brush is stiff")); /*> Brush is stiff */
    croak_sv(Perl_newSVpvf(aTHX_ "Sponge %d is dry", n)); /*> Sponge %d is dry */
    croak_sv(ERRSV);
    other = newSVsv(ERRSV);
    die_sv(other);
}
