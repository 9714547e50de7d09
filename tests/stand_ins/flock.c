/* Preloaded in place of the C library's flock. With REFUSAL defined as an error number it refuses
   every lock; without, it grants every lock, as another node does where locks are local to a node. */
#include <errno.h>

int flock(int descriptor, int operation) {
    (void)descriptor;
    (void)operation;
#ifdef REFUSAL
    errno = REFUSAL;
    return -1;
#else
    return 0;
#endif
}
