# A GitLab pipeline for a clone's repository; copy it to .gitlab-ci.yml.
# It expects lcdcosim as a submodule in tools/lcdcosim, and `lcdcosim init verify` to have been run.
default:
  image: debian:13
  before_script:
    - apt-get update && apt-get install -y make
    - make -C tools/lcdcosim deps all

variables:
  GIT_SUBMODULE_STRATEGY: normal
  LCDCOSIM: $CI_PROJECT_DIR/tools/lcdcosim/build/lcdcosim

shard:
  parallel: 4
  script:
    # The verdict is the merge's, so a failing design does not fail this job.
    - verify/ci.sh --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --json "shard-$CI_NODE_INDEX.json" || test $? = 1
  artifacts:
    when: always
    paths: [verify/shard-*.json, verify/waves/]

merge:
  needs: [shard]
  when: always
  script:
    - '"$LCDCOSIM" merge verify/shard-*.json --json report.json --junit report.xml'
  artifacts:
    when: always
    paths: [report.json]
    reports:
      junit: report.xml
