/* Builds, kept by content. An entry is a folder that appears whole or not at all. */
#ifndef LCDCOSIM_SIM_CACHE_H
#define LCDCOSIM_SIM_CACHE_H

#include "harness/base/strlist.h"

/* A key is a list of facts. These add a file's contents, and which copy of a program is in PATH. */
bool cache_key_file(strlist_t *key, const char *path, error_info_t *error);
bool cache_key_program(strlist_t *key, const char *program, error_info_t *error);

/* Adds the contents of a bundled folder's files, whatever the folder's own path. */
bool cache_key_bundled(strlist_t *key, const char *folder, error_info_t *error);

typedef struct {
    const char *name; /* starts the entry's name */
    const strlist_t *key;
    const strlist_t *search; /* the folders where the build looks for other files; or NULL */
    /* Fills `folder`, and lists in `read` the files that it turned out to depend on. */
    bool (*build)(void *context, const char *folder, strlist_t *read, error_info_t *error);
    void *context;
} cache_request_t;

/* The entry's full path, built now if need be; or NULL. The caller frees it. */
char *cache_get(const cache_request_t *request, error_info_t *error);

#endif
