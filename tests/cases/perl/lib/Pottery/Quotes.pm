package Pottery::Quotes;
use Carp;

sub quotes {
    my ($pot, %pot, @pots) = @_;
    die 'It\'s a \\ and a \n'; #> It's a \ and a \n <#
    die q{Braces {nest} and \} escape}; #> Braces {nest} and } escape <#
    die q #A comment may come before the delimiter. #> After a comment <#
        (After a comment);
    die qq'Single quotes after qq take $pot'; #> Single quotes after qq take %s <#
    die "Escapes: \x41\x{263A}\101 \$pot \@pots \"\uq\""; #> Escapes: A☺A $pot @pots "Q" <#
    die "Process $$ is gone"; #> Process %s is gone <#
    die "Glaze ${pot}s, ${pot}[0], $pot[0] and $pot{a}{b}"; #> Glaze %ss, %s[0], %s and %s <#
    die "No $pot->glaze in $pot->{a}->[1]{b}."; #> No %s->glaze in %s. <#
    die "Lids @{$pot->{lids}} of @{[ $pot->name ]} and $#pots"; #> Lids %s of %s and %s <#
    die "In $Pottery::name: costs 5\$ @ noon"; #> In %s: costs 5$ @ noon <#
    die "Arrow $pot-> and $pot->"; #> Arrow %s-> and %s-> <#
    die "Ünglazed ☃ $pot"; #> Ünglazed ☃ %s <#
    die qq<Mind $pot->; #> Mind %s- <#
    die "Degrees\N{DEGREE SIGN} are ${\$pot}"; #> Degrees%s are %s <#
    die "$pot: $!"; #> %s: %s <#
}

sub heredocs {
    my $pot = shift;
    die <<END; #> Bare %s <#
Bare $pot
END
    die <<'END'; #> Plain $pot\n <#
Plain $pot\n
END
    die << "END"; #> Spaced %s <#
Spaced $pot
END
    die <<~END; #> Indented %s <#
        Indented $pot->{name}
        END
    $pot ? warn(<<A) : die(<<B); #> First of two <# #> Second of two <#
First of two
A
Second of two
B
    print <<END;
die "This is only text";
END
    die "After the text"; #> After the text <#
}

sub joined {
    my ($pot, @pots) = @_;
    die 'Pot ' . $pot . ' of ' . @pots . " is wet\n"; #> Pot %s of %s is wet <#
    die 'Lid ', $pot->name, ' is ', 'loose'; #> Lid %s is loose <#
    die(('Nested ', ('lists')), ' are flat'); #> Nested lists are flat <#
    die join ' ', 'Joined', 'by', $pot; #> Joined by %s <#
    die 'Bad pots: ' . join(', ', map { "'$_'" } @pots); #> Bad pots: %s <#
    die sprintf('%-8s is %5.1f%% full of %s', $pot, 1, 'tea'); #> %s is %f% full of %s <#
    die sprintf '%2$s before %1$d', 1, $pot; #> %s before %d <#
    die sprintf("%s\n", 'Only an argument'); #> Only an argument <#
    die sprintf("Pot $pot has %d lids", 2) . ', too many'; #> Pot %s has %d lids, too many <#
    die __PACKAGE__ . ': no pot'; #> Pottery::Quotes: no pot <#
    die uc 'upper case'; #> UPPER CASE <#
    die map { "Pot $_ is cracked\n" } @pots; #> Pot %s is cracked <#
    die $pot->phrase(1, 'Made by %d builder', 1); #> Made by %d builder <#
    die ucfirst 'lower case'; #> Lower case <#
    die 'Pot is ' . ($pot ? 'hot' : 'cold'); #> Pot is hot <# #> Pot is cold <#
    die 'Pot is called ' . ($pot->{name} // 'nothing'); #> Pot is called %s <#
    die $pot ? 'One way' : @pots ? 'Another way' : 'The last way'; #> One way <# #> Another way <# #> The last way <#
    die $pot->{why} || 'No reason'; #> ? <# #> No reason <#
    die __('Translated text'); #> Translated text <#
    die Carp::longmess('With a trace'); #> With a trace <#
    die "$pot->{a} $pot->{b}\n"; #> ? <#
}

1;
