/* The files that a design includes are known only once it is built, so a look-up has two steps. The
 * request's key leads to a list of the files that its last build read. The key and the present
 * contents of those files then give the name of the entry. */
#include "harness/sim/cache.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <xxhash.h>

#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/base/spawn.h"

enum { MAX_ATTEMPTS = 3 };

static char *digest(const char *bytes, size_t size) {
    XXH128_hash_t hash = XXH3_128bits(bytes, size);
    return memory_format("%016" PRIx64 "%016" PRIx64, hash.high64, hash.low64);
}

bool cache_key_file(strlist_t *key, const char *path, error_info_t *error) {
    size_t size = 0;
    char *bytes = strlist_read_file(path, &size);
    if (bytes == NULL) {
        return error_set(error, STATUS_BAD_INPUT, "%s: cannot read: %s", path, strerror(errno));
    }
    char *hash = digest(bytes, size);
    strlist_add(key, "%s %s", basename(path), hash);
    free(hash);
    free(bytes);
    return true;
}

/* Asking a program for its version would take longer than the rest of a cache hit. */
bool cache_key_program(strlist_t *key, const char *program, error_info_t *error) {
    char *path = spawn_find(program);
    struct stat info;
    bool found = path != NULL && stat(path, &info) == 0;
    if (found) {
        strlist_add(key, "%s %jd %jd", basename(program), (intmax_t)info.st_size,
                    (intmax_t)info.st_mtime);
    }
    free(path);
    return found ||
           error_set(error, STATUS_BAD_INPUT, "%s is not installed, or not in PATH", program);
}

bool cache_key_bundled(strlist_t *key, const char *folder, error_info_t *error) {
    char *path = paths_bundled(folder);
    strlist_t files = {0};
    strlist_add_files(&files, path, "");
    bool read = files.count > 0 ||
                error_set(error, STATUS_BAD_INPUT, "%s: the bundled files are missing", path);
    for (size_t index = 0; read && index < files.count; index++) {
        read = cache_key_file(key, files.items[index], error);
    }
    strlist_free(&files);
    free(path);
    return read;
}

static char *usable_folder(const char *variable, const char *below) {
    const char *base = getenv(variable);
    if (base == NULL || base[0] == '\0') {
        return NULL;
    }
    char *path = memory_format("%s%s", base, below);
    error_info_t ignored = {0};
    bool usable = paths_make_folder(path, &ignored) && access(path, W_OK | X_OK) == 0;
    char *full = usable ? realpath(path, NULL) : NULL;
    free(path);
    return full;
}

/* Code is loaded from the cache, so nobody else may be able to write there. */
static char *private_folder(void) {
    const char *temporary = paths_temporary()[0] == '/' ? paths_temporary() : "/tmp";
    char *path = memory_format("%s/lcdcosim-%ju", temporary, (uintmax_t)geteuid());
    mkdir(path, S_IRWXU);
    struct stat info;
    if (lstat(path, &info) == 0 && S_ISDIR(info.st_mode) && info.st_uid == geteuid() &&
        (info.st_mode & (S_IRWXG | S_IRWXO)) == 0) {
        return path;
    }
    free(path);
    return NULL;
}

static char *find_root(error_info_t *error) {
    const char *chosen = getenv("LCDCOSIM_CACHE");
    char *root = usable_folder("LCDCOSIM_CACHE", "");
    if (root == NULL && chosen != NULL && chosen[0] != '\0') {
        error_set(error, STATUS_BAD_INPUT, "%s: LCDCOSIM_CACHE is not a writable folder", chosen);
        return NULL;
    }
    root = root != NULL ? root : usable_folder("XDG_CACHE_HOME", "/lcdcosim");
    root = root != NULL ? root : usable_folder("HOME", "/.cache/lcdcosim");
    root = root != NULL ? root : private_folder();
    if (root == NULL) {
        error_set(error, STATUS_BAD_INPUT, "no folder to build in: set LCDCOSIM_CACHE to one");
    }
    return root;
}

/* SIM_CHECKSUM covers the sources of this folder, so a change in how designs are built makes new
 * entries. The Makefile computes it. */
static char *name_for(const char *name, const strlist_t *facts) {
    char *joined = strlist_join(facts, "\n");
    char *text = memory_format("%s\n%s", SIM_CHECKSUM, joined);
    free(joined);
    char *hash = digest(text, strlen(text));
    char *result = memory_format("%s-%s", name, hash);
    free(hash);
    free(text);
    return result;
}

/* A new file in a searched folder can take the place of one that was read. */
static void add_shadowing_files(strlist_t *facts, const strlist_t *search, const char *path) {
    for (const char *tail = path; tail != NULL; tail = strchr(tail + 1, '/')) {
        for (size_t index = 0; index < search->count; index++) {
            char *candidate = memory_format("%s/%s", search->items[index], tail);
            strlist_add(facts, "%d", access(candidate, F_OK));
            free(candidate);
        }
    }
}

static char *entry_path(const cache_request_t *request, const char *root, const strlist_t *read) {
    strlist_t facts = {0};
    strlist_extend(&facts, "", request->key);
    for (size_t index = 0; index < read->count; index++) {
        error_info_t missing = {0};
        strlist_add(&facts, "%s", read->items[index]);
        cache_key_file(&facts, read->items[index], &missing);
        if (request->search != NULL) {
            add_shadowing_files(&facts, request->search, read->items[index]);
        }
    }
    strlist_add(&facts, "entry");
    char *name = name_for(request->name, &facts);
    char *path = memory_format("%s/%s", root, name);
    free(name);
    strlist_free(&facts);
    return path;
}

static char *look_up(const cache_request_t *request, const char *root, const char *request_folder) {
    strlist_t read = {0};
    char *path =
        strlist_add_lines(&read, request_folder, "read") ? entry_path(request, root, &read) : NULL;
    strlist_free(&read);
    if (path != NULL && access(path, F_OK) != 0) {
        free(path);
        return NULL;
    }
    return path;
}

static bool edited_since(const strlist_t *files, struct timespec start) {
    for (size_t index = 0; index < files->count; index++) {
        struct stat info;
        if (stat(files->items[index], &info) == 0 && info.st_ctim.tv_sec <= time(NULL) + 1 &&
            (info.st_ctim.tv_sec != start.tv_sec ? info.st_ctim.tv_sec > start.tv_sec
                                                 : info.st_ctim.tv_nsec > start.tv_nsec)) {
            return true;
        }
    }
    return false;
}

/* Returns NULL without an error if a source changed during the build: the entry would be stale. */
static char *build(const cache_request_t *request, const char *root, const char *request_folder,
                   error_info_t *error) {
    char *work = memory_format("%s/work", request_folder);
    paths_remove_tree(work); /* what a killed build left */
    struct timespec start;
    clock_gettime(CLOCK_REALTIME, &start);
    strlist_t read = {0};
    char *path = NULL;
    if (paths_make_folder(work, error) && request->build(request->context, work, &read, error)) {
        path = entry_path(request, root, &read);
        bool kept =
            !edited_since(&read, start) && strlist_save(&read, request_folder, "read", error);
        if (kept && rename(work, path) != 0 && errno != ENOTEMPTY && errno != EEXIST) {
            kept = error_set(error, STATUS_BAD_INPUT, "%s: %s", path, strerror(errno));
        }
        if (!kept) {
            free(path);
            path = NULL;
        }
    }
    paths_remove_tree(work);
    strlist_free(&read);
    free(work);
    return path;
}

static char *build_once(const cache_request_t *request, const char *root,
                        const char *request_folder, error_info_t *error) {
    char *lock_path = memory_format("%s/lock", request_folder);
    int lock = paths_make_folder(request_folder, error)
                   ? open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0666)
                   : -1;
    free(lock_path);
    if (lock < 0) {
        error_set(error, STATUS_BAD_INPUT, "%s: cannot write: %s", request_folder, strerror(errno));
        return NULL;
    }
    while (flock(lock, LOCK_EX) != 0 && errno == EINTR) {
    }
    char *path = look_up(request, root, request_folder);
    for (int attempt = 0; path == NULL && error->status == STATUS_PASS; attempt++) {
        if (attempt == MAX_ATTEMPTS) {
            error_set(error, STATUS_BAD_INPUT, "the design's files keep changing as it is built");
        } else {
            path = build(request, root, request_folder, error);
        }
    }
    close(lock);
    return path;
}

char *cache_get(const cache_request_t *request, error_info_t *error) {
    char *root = find_root(error);
    if (root == NULL) {
        return NULL;
    }
    char *name = name_for(request->name, request->key);
    char *request_folder = memory_format("%s/requests/%s", root, name);
    char *path = look_up(request, root, request_folder);
    path = path != NULL ? path : build_once(request, root, request_folder, error);
    free(request_folder);
    free(name);
    free(root);
    return path;
}
