package Pottery::Wrappers;
use feature 'signatures';

sub _croak   { require Carp; goto &Carp::croak }
sub _carp    { require Carp; &Carp::carp }
sub fatal    { die @_ }
sub _format  { my $format = shift; _croak sprintf $format, @_ }
sub _prefix  { _croak "Pottery: $_[0]" }
sub _before  { unshift @_, 'Kiln: '; goto &Carp::croak }
sub _twice   { _prefix(shift) }
sub _signed ($self, $why = 'No reason given') { die "$why\n" } #> No reason given <#
sub _named   { my ($self, %option) = @_; die $option{message} }
sub refuse   { shift; _croak(@_) }
sub _located { my ($why, $file) = @_; _carp(defined $file ? "$why for $file: $!" : "$why: $!") }
sub _printed { die sprintf '%s (code %d)', $_[0], $_[1] }
sub _listed  { my ($self, @words) = @_; die "Kiln: @words" }
sub _unused  { die shift } #> ? <#

# Its callers pass it names, so the message is its own.
sub _open { my $file = shift; open my $in, '<', $file or die "$file: cannot open" } #> %s: cannot open <#

sub callers {
    my ($self, $pot) = @_;
    _croak 'By goto'; #> By goto <#
    _carp('With ', $pot->name, ' in a list'); #> With %s in a list <#
    _format('Cone %02d of %s', 1, $pot); #> Cone %d of %s <#
    _prefix("No pot $pot->{name}"); #> Pottery: No pot %s <#
    _prefix('Cracked'); #> Pottery: Cracked <#
    _before('Put in front'); #> Kiln: Put in front <#
    _twice('Two deep'); #> Pottery: Two deep <#
    $self->_signed('By a signature'); #> By a signature <#
    $self->_signed;
    $self->_named(code => 1, message => 'By its name'); #> By its name <#
    _located('Cannot lift', $pot->file); #> Cannot lift for %s: %s <#
    _located('Cannot turn'); #> Cannot turn: %s <#
    _printed('Wheel is stuck', 3); #> Wheel is stuck (code %d) <#
    $self->_listed('Fuse', 'is blown'); #> Kiln: Fuse is blown <#
    _open('glazes.txt');
    _open($pot->file);
    fatal($pot->why); #> ? <#
    fatal($@);
    $self->on_error(\&fatal); #> ? <#
    my $fail = sub { die "Wheel: $_[0]" };
    $fail->('Belt is slack'); #> Wheel: Belt is slack <#
}

package Pottery::Own {
    sub croak { Carp::croak('Own: ', @_) }
    croak('Not that of Carp'); #> Own: Not that of Carp <#
}

1;
