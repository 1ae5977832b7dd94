"""Two MPI ranks on this machine alone: shared memory between them, and no way to start another host."""

import json
import os
import re
import shutil
import subprocess

import pytest
from studying import SWITCHQ, command, run, study

# Keep Open MPI on this machine. Versions 4 and 5 name their settings differently.
VERSION = subprocess.run(["mpirun", "--version"], capture_output=True, text=True, check=True).stdout
if re.search(r"\) [1-4]\.", VERSION):
    LOCAL = {"OMPI_MCA_plm": "isolated", "OMPI_MCA_oob_tcp_if_include": "lo",
             "OMPI_MCA_btl": "self,vader", "OMPI_MCA_btl_vader_single_copy_mechanism": "none"}
else:
    LOCAL = {"PRTE_MCA_plm_ssh_agent": "/bin/false", "OMPI_MCA_btl": "self,sm", "OMPI_MCA_smsc": "^cma"}
LOCAL |= {"OMPI_MCA_pml": "ob1", "OMPI_MCA_osc": "sm"}
MPIRUN = ["env", *(f"{name}={value}" for name, value in LOCAL.items()), "mpirun", "--oversubscribe",
          "--bind-to", "none", *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]

# No method solves it, so a search must simulate.
QUEUE = """
classes:
  - {arrival_rate: 0.3, service: Exp(1), switchover: 0.1}
  - {arrival_rate: 0.4, service: "U[0, 1]", switchover: 0.1, patience: 50}
capacity: 4
run: {arrivals: 3e5}
"""
SOLVED = "classes: [{arrival_rate: 0.5, service: Exp(1)}]\nrun: {arrivals: 1e4}\nstudy: {vary: {capacity: [2]}}"
SWEEP = QUEUE + "study: {vary: {capacity: [2, 3]}}"
SEARCH = QUEUE + "study: {find: capacity, between: [1, 9], such_that: {metric: loss_probability, at_most: 0.1}}"


def two_ranks(arguments, status=0):
    return run([*MPIRUN, "-n", "2", *arguments], status, stdin=subprocess.DEVNULL)


def test_simulate_gives_one_output_with_the_results_of_one_process(tmp_path):
    arguments = command(tmp_path, QUEUE, "--format", "csv", "--set", "run.relative_error=0.05", verb="simulate")
    assert two_ranks(arguments).stdout == run(arguments).stdout


@pytest.mark.parametrize("scenario", [SWEEP, SEARCH])
def test_a_study_gives_the_results_of_one_process_and_resumes(tmp_path, scenario):
    out = tmp_path / "out"
    alone = study(tmp_path, scenario, "--out", out)
    for lost in sorted(out.glob("*-*.json"))[::2]:
        lost.unlink()
    together = json.loads(two_ranks(command(tmp_path, scenario, "--format", "json", "--out", out)).stdout)
    assert together["results"] == alone["results"]
    assert together["run"]["resumed"] > 0
    assert together["run"]["ranks"] == 2


def test_a_failure_of_the_first_rank_ends_both(tmp_path):
    done = two_ranks(command(tmp_path, SWEEP, "--out", tmp_path), status=2)
    assert done.stderr.count("neither empty") == 1


def unlike_ranks(script, *arguments):
    # The mpirun of Open MPI 5.0.7 crashes on two commands parted by a colon.
    return two_ranks(["sh", "-c", f"rank=$OMPI_COMM_WORLD_RANK; {script}", *arguments], status=2)


def test_a_failure_of_another_rank_ends_both_and_is_reported(tmp_path):
    for rank in "01":
        (tmp_path / rank).mkdir()
    (tmp_path / "0/s.yaml").write_text(SWEEP)
    done = unlike_ranks('cd "$1/$rank" && exec "$0" study s.yaml', SWITCHQ, tmp_path)
    assert "rank 1: s.yaml" in done.stderr


def test_ranks_that_were_asked_different_things_refuse(tmp_path):
    done = unlike_ranks('exec "$0" "$@" --seed "$rank"', *command(tmp_path, QUEUE, verb="simulate"))
    assert "different command lines" in done.stderr


def test_without_the_plugin_ranks_refuse_rather_than_repeat_each_other(tmp_path):
    lone = shutil.copy(SWITCHQ, tmp_path)
    assert "without MPI" in two_ranks([lone, *command(tmp_path, SWEEP)[1:]], status=2).stderr


@pytest.mark.parametrize("verb, launcher", [
    ("study", {}),
    ("simulate", {"PMIX_RANK": "0", "PMIX_NAMESPACE": "slurm.pmix.7.0", "SLURM_STEP_NUM_TASKS": "1"}),
    ("simulate", {"OMPI_COMM_WORLD_SIZE": "1", "PMIX_RANK": "0"}),
    ("solve", {"OMPI_COMM_WORLD_SIZE": "2", "OMPI_COMM_WORLD_RANK": "0"}),
])
def test_mpi_is_loaded_only_to_share_a_simulation(tmp_path, verb, launcher):
    done = run(command(tmp_path, SOLVED, verb=verb), env={**os.environ, **launcher, "LD_DEBUG": "files"})
    assert "mean_sojourn" in done.stdout
    assert "libtbb" in done.stderr and "libmpi" not in done.stderr


def test_a_command_that_simulates_nothing_answers_once(tmp_path):
    arguments = command(tmp_path, QUEUE, verb="check")
    done = two_ranks(arguments)
    assert done.stdout == run(arguments).stdout
    assert done.stderr.count("only rank 0 runs this command") == 1


def test_the_launcher_of_another_mpi_is_refused(tmp_path):
    # These are the variables that MPICH's launcher sets, and that Open MPI ignores.
    mpich = {"PMI_SIZE": "2", "PMI_RANK": "1", "OMPI_MCA_ess_singleton_isolated": "1"}
    done = run(command(tmp_path, QUEUE, verb="simulate"), status=2, env={**os.environ, **LOCAL, **mpich})
    assert "the launcher counts 2 and MPI counts 1" in done.stderr
    assert done.stdout == ""
