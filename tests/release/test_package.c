/* From the release archive through a git clone to an installed program and a package, which outlive the checkout. */
#include "support/check.h"
#include "support/child.h"
#include "support/program.h"

#include <unistd.h>

static void assert_script(const char *script, const char *part) {
    Outcome outcome = script_run(script);
    if (outcome.status != 0) {
        fail_msg("%s\nended with %d: %s", script, outcome.status, text_chars(&outcome.err));
    }
    assert_contains(text_chars(&outcome.out), part);
    outcome_free(&outcome);
}

static void assert_opens(const char *const words[]) {
    Child child = child_start(words);
    child_expect(child, "Dishwasher");
    child_send(child, "t");
    child_expect(child, "colour-blind");
    child_send(child, "\r");
    child_send(child, "q");
    child_expect(child, "\033[?1049l");
    assert_int_equal(child_wait(child, 0), 0);
    close(child.master);
}

static void assert_works_from(const char *prefix) {
    const char *program = scratch_path(label_format("%s/bin/offpeak", prefix).text);
    assert_opens((const char *const[]){program, "--theme", "light", NULL});
    Outcome plan = program_run(
        (const char *const[]){program, "plan",
                              scratch_path(label_format("%s/share/offpeak/data/house.ini", prefix).text), NULL},
        NULL);
    assert_contains(text_chars(&plan.out), "Baseline bill        6.36");
    outcome_free(&plan);
}

TEST(a_fresh_clone_runs_installs_and_makes_a_package) {
    assert_script(
        "make -C \"$top\" dist BUILD=\"$PWD/dist\"; tar -xf dist/offpeak-*.tar.gz; mv offpeak-* origin; cd origin\n"
        "git init -q; git add -A; git -c user.name=test -c user.email=test@localhost commit -qm All\n"
        "git clone -q \"file://$PWD\" ../clone; cd ../clone; make CFLAGS=-O0; git status --short --branch; ls",
        "README.md");
    assert_opens((const char *const[]){"env", "-u", "MAKEFLAGS", "-u", "MAKELEVEL", "-u", "BUILD", "make", "-C",
                                       scratch_path("clone"), "deps", "run", NULL});
    assert_script("cd clone; make install PREFIX=\"$HOME/local\"; make deb; mv build/*.deb ..\n"
                  "make install DESTDIR=\"$HOME/staged\"; test -f ../staged/usr/local/share/man/man5/offpeak.5\n"
                  "make uninstall DESTDIR=\"$HOME/staged\"; cd ..; rm -rf clone origin; echo \"left $(find staged "
                  "-type f | wc -l).\"",
                  "left 0.");
    assert_works_from("local");
}

TEST(the_package_names_its_libraries_and_installs) {
    assert_script("dpkg-deb -f offpeak_*.deb Depends", "libglpk");
    assert_script("mkdir -p root/var/lib/dpkg/{info,updates}; touch root/var/lib/dpkg/status\n"
                  "PATH=$PATH:/usr/sbin:/sbin dpkg --root=\"$PWD/root\" --log=/dev/null --force-not-root "
                  "--force-depends -i offpeak_*.deb\n"
                  "ls root/usr/share/man/man1",
                  "offpeak.1.gz");
    assert_works_from("root/usr");
}

TEST(the_shells_complete_commands_and_options) {
    assert_script(". local/share/bash-completion/completions/offpeak\n"
                  "COMP_WORDS=(offpeak stre); COMP_CWORD=1; _offpeak offpeak; echo -n \"${COMPREPLY[*]} \"\n"
                  "COMP_WORDS=(offpeak plan --expl); COMP_CWORD=2; _offpeak offpeak; echo \"${COMPREPLY[*]}\"",
                  "street --explain\n");
    scratch_file("zshrc", "cd ${0:h}; path=($PWD/local/bin $path); fpath=($PWD/local/share/zsh/site-functions $fpath)\n"
                          "autoload compinit; compinit -uD; echo ready$((1 + 1))\n");
    Child zsh = child_start((const char *const[]){"setsid", "-wc", "zsh", "-fi", NULL});
    child_send(zsh, label_format(". %s\n", scratch_path("zshrc")).text);
    child_expect(zsh, "ready2");
    child_send(zsh, "offpeak pla\t--expl\t");
    child_expect(zsh, "ain");
    close(zsh.master);
    child_wait(zsh, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fresh_clone_runs_installs_and_makes_a_package),
        cmocka_unit_test(the_package_names_its_libraries_and_installs),
        cmocka_unit_test(the_shells_complete_commands_and_options),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
