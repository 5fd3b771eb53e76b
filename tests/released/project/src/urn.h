#define TOPIC_HEAT 1
#define TOPIC_WATER 2
#define grumble(text) fail("Grumble: " text)
const char leak[] START("Urn leaks");
