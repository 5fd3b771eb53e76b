/* The categories that a warning can belong to. */

#define WARN_NUMERIC        0
#define WARN_REDEFINE       1
#define WARN_UNINITIALIZED  2
#define WARN_VOID           3

#define packWARN(category)  (1u << (category))
