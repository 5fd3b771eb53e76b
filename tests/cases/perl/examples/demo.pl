#!perl
die "Not shipped";
