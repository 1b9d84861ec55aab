#include "harness/base/fst_pipe.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/base/spawn.h"

#define CHANNEL "/dev/fd/3" /* SPAWN_CHANNEL_FD */
#define SCRATCH_NAME "wave.fst"

bool fst_pipe_available(void) {
    char *writer = spawn_find("vcd2fst");
    char *reader = spawn_find("fst2vcd");
    bool found = writer != NULL && reader != NULL;
    free(reader);
    free(writer);
    return found;
}

char *fst_pipe_writable_path(const char *path) {
    if (paths_has_ending(path, ".fst") && !fst_pipe_available()) {
        return memory_format("%.*s.vcd", (int)(strlen(path) - strlen(".fst")), path);
    }
    return memory_format("%s", path);
}

static bool start(fst_pipe_t *fst, spawn_t spawn, bool writing, error_info_t *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return error_set(error, STATUS_SIMULATOR, "cannot start %s: %s", spawn.arguments[0],
                         strerror(errno));
    }
    spawn.channel = ends[!writing];
    fst->child = spawn_start(&spawn, error);
    fst->vcd = fdopen(ends[writing], writing ? "w" : "r");
    close(spawn.channel);
    return fst->child > 0;
}

bool fst_pipe_read(fst_pipe_t *fst, const char *path, uint32_t cpu_seconds, uint64_t file_bytes,
                   error_info_t *error) {
    *fst = (fst_pipe_t){0};
    char *const arguments[] = {"fst2vcd", "-f", (char *)path, "-o", CHANNEL, NULL};
    spawn_t spawn = {.arguments = arguments, .cpu_seconds = cpu_seconds, .file_bytes = file_bytes};
    return start(fst, spawn, false, error);
}

/* vcd2fst unlinks whatever has its output's name, even a device, and makes other files beside it.
 * So it never gets a user's path. */
bool fst_pipe_write(fst_pipe_t *fst, error_info_t *error) {
    *fst = (fst_pipe_t){0};
    char *folder = memory_format("%s/lcdcosim-XXXXXX", paths_temporary());
    if (mkdtemp(folder) == NULL) {
        error_set(error, STATUS_BAD_INPUT, "cannot make a scratch folder in %s: %s",
                  paths_temporary(), strerror(errno));
        free(folder);
        return false;
    }
    fst->folder = folder;
    signal(SIGPIPE, SIG_IGN);
    char *const arguments[] = {"vcd2fst", "--zlibpack", CHANNEL, SCRATCH_NAME, NULL};
    return start(fst, (spawn_t){.arguments = arguments, .folder = folder}, true, error);
}

bool fst_pipe_wait(fst_pipe_t *fst) {
    bool whole = !ferror(fst->vcd);
    whole &= fclose(fst->vcd) == 0;
    whole &= spawn_wait(fst->child) == 0;
    fst->vcd = NULL;
    fst->child = 0;
    return whole;
}

/* vcd2fst does not report failed writes. It writes the names of the signals last, so a file that
 * ran out of space does not open. */
static bool opens(const char *path, error_info_t *error) {
    fst_pipe_t reader;
    bool opened = fst_pipe_read(&reader, path, 0, 0, error) && fgetc(reader.vcd) != EOF;
    fst_pipe_close(&reader);
    return opened;
}

bool fst_pipe_save(fst_pipe_t *fst, outfile_t *file, error_info_t *error) {
    char *path = memory_format("%s/" SCRATCH_NAME, fst->folder);
    bool saved = fst_pipe_wait(fst) && opens(path, error) && outfile_append(file, path);
    free(path);
    return saved || error_set(error, STATUS_BAD_INPUT,
                              "%s: cannot write: vcd2fst failed, or had no room in %s", file->path,
                              paths_temporary());
}

void fst_pipe_close(fst_pipe_t *fst) {
    if (fst->vcd != NULL) {
        fclose(fst->vcd);
    }
    if (fst->child > 0) {
        spawn_kill(fst->child);
    }
    if (fst->folder != NULL) {
        paths_remove_tree(fst->folder);
    }
    free(fst->folder);
    *fst = (fst_pipe_t){0};
}
