/* Holds a program at the moment when its output is written and not yet named: the first fdatasync
   makes the file `paused` in the current folder, and every one waits until that file is gone. */
#include <fcntl.h>
#include <unistd.h>

int fdatasync(int descriptor) {
    static int has_paused;
    if (!__atomic_exchange_n(&has_paused, 1, __ATOMIC_SEQ_CST)) {
        close(open("paused", O_CREAT | O_WRONLY, 0644));
    }
    while (access("paused", F_OK) == 0) {
        usleep(2000);
    }
    return fsync(descriptor);
}
