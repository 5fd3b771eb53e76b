package Pottery::Calls;
use Carp qw(carp cluck confess croak);

*complain = \&Carp::carp;
*grumble = *Carp::carp;

sub spellings {
    my ($self, $log) = @_;
    CORE::die('By its full name'); #> By its full name <#
    CORE::warn 'Warned by its full name'; #> Warned by its full name <#
    &croak('With an ampersand'); #> With an ampersand <#
    Carp::cluck 'With a package'; #> With a package <#
    confess ('Only this'), 'not this'; #> Only this <#
    warnings::warn('With no category'); #> With no category <#
    warnings::warnif($self, 'For an object'); #> For an object <#
    warnings::warnif_at_level('void', 1, 'At a level'); #> At a level <#
    complain('By another name'); #> By another name <#
    grumble('By a whole glob'); #> By a whole glob <#
    my $saved = *Carp::croak{CODE};
    $saved->('By the slot of a glob'); #> By the slot of a glob <#
    &{\&croak}('Through braces'); #> Through braces <#
    &{"Carp::$log"}('By a name that is built'); #> By a name that is built <#
    ($self ? \&croak : \&carp)->('Either way'); #> Either way <#
    my $report = $self->{strict} ? \&Carp::croak : \&Carp::carp;
    $report->('Through a variable'); #> Through a variable <#
    &$report('Through it again'); #> Through it again <#
    Carp->can('croak')->('Looked up'); #> Looked up <#
    $self->on_error(\&croak); #> ? <#
    croak +(caller 0)[3], ' is cut off'; #> ? <#

    report_fault('Fault %d of %s', 1, $self); #> Fault %d of %s <#
    $self->report_fault('At 100% load'); #> At 100% load <#
    Pottery::Fault->throw(1, 'Thrown by a class'); #> Thrown by a class <#
    $self->{fault}->throw(1, 'Thrown by some object'); #> Thrown by some object <#
    note(error => 'At its level'); #> At its level <#
    $self->note(LOG_ERR, 'At a constant level'); #> At a constant level <#
    note(debug => 'At another level');
    Other::Fault->throw(1, 'Of another class');
    $log->warn('Only a method of that name');
    defined &croak or return;
}

sub in_quotes {
    my ($text, %glaze) = @_;
    $text =~ s/(\w+)/$glaze{$1} || croak "No glaze $1"/ge; #> No glaze %s <#
    $text =~ /^(?{ die 'In a pattern' })/; #> In a pattern <#
    print "@{[ $text or die 'In a string' ]}"; #> In a string <#
    eval q{ require Glaze or die 'In an eval' }; #> In an eval <#
    eval "sub $text { croak 'In code that is built' }"; #> ? <#
    eval "require $text";
    $text =~ s/die "a"/warn "b"/;
}

sub without_a_message {
    my $self = shift;
    die;
    die "$@\n";
    my $error = $@;
    chomp $error;
    $error =~ s/ at .* line \d+//;
    croak $error;
    try { 1 } catch { die $_ };
    try { 1 } catch ($caught) { warn $caught }
    die Pottery::Fault->new(message => 'An object');
    die Pottery::Calls->new('A method gives it back')->traced;
    die { code => 1 };
    die bless [], 'Pottery::Fault';
    my $fault = $self->fault;
    die $fault if ref $fault;
    local $SIG{__DIE__} = \&confess;
    local $SIG{__WARN__} = sub { warn @_ unless $self->{quiet} };
    die "Cannot cool: $@"; #> Cannot cool: %s <#
    $@ = 'Put in by the code';
    warn $@; #> Put in by the code <#
    eval { $self->cool } or die $@;
}

sub traced { my $self = shift; $self->{trace} = [caller]; return $self }

sub annotated {
    my $self = shift;
    # diag_listed_as: Hook %s failed
    die $self->hook; #> Hook %s failed <#
    # diag_listed_as: Pot is %s
    # diag_listed_as: Lid is %s
    @{$self}{qw(a b)} and $self->{a}{b} #
        or croak $self->state; #> Pot is %s <# #> Lid is %s <#
    # diag_listed_as: SKIPME
    warn 'Only for debugging';
    # diag_listed_as: Built %s
    my $text = "Built from $self";
    die $text; #> Built %s <#
    print "# diag_listed_as: Only text";
}

# The grammar stumbles over each of these.
sub attributed(&;@) :lvalue { die 'After a prototype' } #> After a prototype <#
my $attributed = sub(&;@) :lvalue { die 'With no name' }; #> With no name <#
sub stumbles :prototype( ) {
    my $size = SIZE * (@_ - 1) + (1<<index($_[0], 'a'));
    die 'After a class' if $size =~ /[@#%&*]/; #> After a class <#
    die 'After a count' if $size =~ qr{ ^ (\s{$size}) (.*) $ }x; #> After a count <#
    die sprintf 'After %d constants', SIZE * $size; #> After %d constants <#
}

=pod

die "In POD";

=cut

# die "In a comment";
1;
__DATA__
die "In the data";
