package Pottery::Wheel;
use parent 'Pottery::Wrappers';
use Pottery::Wrappers 'fatal';

sub turn {
    my $self = shift;
    $self->refuse('By a method of the parent'); #> By a method of the parent <#
    $self->{owner}->refuse('By a method of some object'); #> By a method of some object <#
    fatal 'By an import'; #> By an import <#
    Pottery::Wrappers::fatal('By its package'); #> By its package <#
    Other::fatal('Of another package');
}

1;
