#include "harness/base/outfile.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/base/memory.h"

static bool refuse(const char *path, error_info_t *error) {
    return error_set(error, STATUS_BAD_INPUT, "%s: cannot write: %s", path, strerror(errno));
}

static FILE *open_nameless(const char *path) {
    char *copy = memory_format("%s", path);
    const char *folder = dirname(copy);
    int descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    FILE *stream = descriptor >= 0 ? fdopen(descriptor, "w+") : NULL;
    /* Some file systems, NFS among them, have no nameless files. There the commit copies the data
     * into place. */
    if (stream == NULL && (errno == EOPNOTSUPP || errno == EISDIR) && access(folder, W_OK) == 0) {
        stream = tmpfile();
    }
    int cause = errno;
    free(copy);
    errno = cause;
    return stream;
}

bool outfile_open(outfile_t *file, const char *path, error_info_t *error) {
    struct stat info;
    bool exists = stat(path, &info) == 0;
    *file = (outfile_t){.in_place = exists && !S_ISREG(info.st_mode)};
    if (*path == '\0' || (exists ? access(path, W_OK) != 0 : errno != ENOENT)) {
        return refuse(path, error);
    }
    char *target = exists && !file->in_place ? realpath(path, NULL) : NULL;
    file->path = target != NULL ? target : memory_format("%s", path);
    file->stream = file->in_place ? fopen(path, "we") : open_nameless(file->path);
    if (file->stream == NULL) {
        refuse(path, error);
        outfile_discard(file);
        return false;
    }
    return true;
}

static bool copy_rest(FILE *from, FILE *to) {
    char block[1 << 14];
    for (size_t length; (length = fread(block, 1, sizeof block, from)) > 0;) {
        fwrite(block, 1, length, to);
    }
    return !ferror(from);
}

bool outfile_append(outfile_t *file, const char *path) {
    FILE *from = fopen(path, "re");
    if (from == NULL) {
        return false;
    }
    bool read = copy_rest(from, file->stream);
    fclose(from);
    return read;
}

static bool copy_to(FILE *from, const char *path) {
    FILE *to = fopen(path, "wxe");
    if (to == NULL) {
        return false;
    }
    rewind(from);
    bool copied = copy_rest(from, to) && !ferror(to);
    return fclose(to) == 0 && copied;
}

static bool put_in_place(const outfile_t *file) {
    char *copy = memory_format("%s", file->path);
    char *staging = memory_format("%s/.lcdcosim-%ld", dirname(copy), (long)getpid());
    char *source = memory_format("/proc/self/fd/%d", fileno(file->stream));
    unlink(staging);
    bool placed = (linkat(AT_FDCWD, source, AT_FDCWD, staging, AT_SYMLINK_FOLLOW) == 0 ||
                   copy_to(file->stream, staging)) &&
                  rename(staging, file->path) == 0;
    int cause = errno;
    unlink(staging);
    free(source);
    free(staging);
    free(copy);
    errno = cause;
    return placed;
}

bool outfile_commit(outfile_t *file, error_info_t *error) {
    bool written = fflush(file->stream) == 0 && !ferror(file->stream) &&
                   (file->in_place || put_in_place(file));
    if (!written) {
        refuse(file->path, error);
    }
    outfile_discard(file);
    return written;
}

void outfile_discard(outfile_t *file) {
    if (file->stream != NULL) {
        fclose(file->stream);
    }
    free(file->path);
    *file = (outfile_t){0};
}

bool outfile_check(const char *path, error_info_t *error) {
    struct stat info;
    if (stat(path, &info) == 0 && S_ISFIFO(info.st_mode)) {
        return true; /* a trial open and close would give its reader an end of file */
    }
    outfile_t file;
    bool writable = outfile_open(&file, path, error);
    outfile_discard(&file);
    return writable;
}
