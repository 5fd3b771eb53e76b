package Pottery::Values;
use Carp;
use Readonly;
use Pottery::Texts qw(NO_WATER);
use constant { NO_LID => 'Pot has no lid', BAD_SIZE => 'Size %d is bad' };
use constant GLAZES => ('Glaze is thin', 'Glaze is thick');
use constant BY_STATE => { wet => 'Clay is wet', dry => 'Clay is dry' };

sub NO_BASE () { 'Pot has no base' }
Readonly my $NO_SPOUT => 'Pot has no spout';
Readonly::Hash my %RIM => (chipped => 'Rim is chipped');
my @STAGE = ('Not thrown yet', 'Not fired yet');
our %FAULT = (crack => { text => 'Pot is cracked', code => 1 }, leak => { text => 'Pot leaks', code => 2 });
$FAULT{warp} = { text => 'Pot is warped' };
my $last_error;

sub constants {
    my ($self, $n) = @_;
    croak NO_LID; #> Pot has no lid <#
    croak NO_LID . ' today' if $n; #> Pot has no lid today <#
    croak sprintf BAD_SIZE, $n; #> Size %d is bad <#
    croak __PACKAGE__->NO_BASE; #> Pot has no base <#
    croak $NO_SPOUT; #> Pot has no spout <#
    croak NO_WATER; #> Out of water <#
    croak Pottery::Texts::NO_WATER(); #> Out of water <#
    croak $Pottery::Texts::TEXT{slip}; #> Slip is too thin <#
    croak UNKNOWN_TEXT; #> ? <#
}

sub tables {
    my ($self, $key) = @_;
    croak $RIM{chipped}; #> Rim is chipped <#
    croak((GLAZES)[1]); #> Glaze is thick <#
    my @words = ('Words of', 'an array');
    croak "@words\n"; #> Words of an array <#
    croak $STAGE[-1]; #> Not fired yet <#
    croak $STAGE[ $self->{stage} ]; #> Not thrown yet <# #> Not fired yet <#
    croak BY_STATE->{ $self->state }; #> Clay is wet <# #> Clay is dry <#
    croak $FAULT{leak}{text}; #> Pot leaks <#
    croak "$FAULT{ $self->fault }->{text}\n"; #> Pot is cracked <# #> Pot leaks <# #> Pot is warped <#
    croak "Stage is $STAGE[0]"; #> Stage is %s <#
    warn $_ for @STAGE; #> Not thrown yet <# #> Not fired yet <#
    my %partly = (a => 'Partly known', $self->more);
    croak $partly{ $self->key }; #> Partly known <# #> ? <#
    croak $self->{error}; #> ? <#
}

sub replaced {
    my $why = 'First reason';
    $why = 'Second reason';
    { my $why = 'Inner reason'; }
    die $why; #> Second reason <#
}

sub branches {
    my ($self, $why) = (shift, 'Default reason');
    if    ($self->hot)  { $why = 'Too hot' }
    elsif ($self->cold) { $why = 'Too cold'; return }
    elsif ($self->wet)  { $why = 'Too wet'; croak $why } #> Too wet <#
    die $why; #> Default reason <# #> Too hot <#
}

sub together {
    my $is_big = shift->size;
    my $why = $is_big ? 'Jar' : 'Cup';
    if ($is_big) { $why .= ' is too big' } else { $why .= ' is too small' }
    die $why; #> Jar is too big <# #> Cup is too small <#
}

sub appended {
    my ($self, $why) = (shift);
    $why .= 'Cannot fire';
    $why .= ": $!" if $!;
    warn $why; #> Cannot fire <# #> Cannot fire: %s <#
    my $list = 'Broken pots:';
    $list .= " $_" for $self->pots;
    warn $list; #> Broken pots:%s <#
    my $all = '';
    for my $pot ($self->pots) { $all .= "Pot $pot is broken\n" }
    warn $all if $all; #> Pot %s is broken <#
    my @faults;
    push @faults, 'Lid is loose' if $self->lid;
    push @faults, 'Base is round' if $self->base;
    die join "\n", @faults if @faults; #> Lid is loose <# #> Base is round <#
}

sub jumps {
    my $self = shift;
    my $why;
    for my $pot ($self->pots) {
        warn $why if $why; #> Pot was fine <#
        $why = 'Pot was left';
        return if $pot->gone;
        $why = 'Pot was fine';
    }
}

sub switches {
    my ($self, $why) = (shift);
    CASE: {
        $self->hot and $why = 'Hot case', last CASE;
        $why = 'Other case';
    }
    warn $why; #> Hot case <# #> Other case <#
    my $step = 'Could not mix';
    eval { $self->mix; $step = 'Could not pour'; $self->pour; 1 } or warn $step; #> Could not mix <# #> Could not pour <#
    if ($self->wet) { $why = 'Went to fail'; goto FAIL }
    $why = 'Fell through';
  FAIL:
    die $why; #> Went to fail <# #> Fell through <# #> Hot case <# #> Other case <#
}

sub changed {
    my ($self, $a, $b, $c) = (shift, 'Text one', 'Text two', "Text three\n");
    $a =~ s/one/uno/;
    warn $a; #> ? <#
    $self->fill(\$b);
    warn $b; #> ? <#
    chomp $c;
    $c =~ s/\s+$//;
    warn $c; #> Text three <#
    $c =~ s/$/ and more/;
    warn $c; #> ? <#
    my ($d, $e) = ('Text four ', 'Text five');
    for ($d) { s/\s+$// }
    warn $d; #> Text four <#
    s/five/cinco/ for $e;
    warn $e; #> ? <#
    $self->{why} = 'Stored in the object';
    warn $self->{why}; #> Stored in the object <#
}

sub fail_quietly { $last_error = 'Set in another sub'; return }
sub fail_loudly  { die $last_error } #> Set in another sub <#

sub _describe { my ($self, $pot) = @_; return 'Nothing to describe' unless $pot->{name}; "Pot $pot->{name} is odd" }
sub returned { my $self = shift; die $self->_describe($self->pot) } #> Nothing to describe <# #> Pot %s is odd <#

1;
