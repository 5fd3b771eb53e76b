package urn::lid;
use warnings::register;
1;
