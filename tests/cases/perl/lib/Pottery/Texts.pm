package Pottery::Texts;
use parent 'Exporter';
use constant NO_WATER => 'Out of water';
our @EXPORT_OK = ('NO_WATER');
our %TEXT = (slip => 'Slip is too thin');
1;
