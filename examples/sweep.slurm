#!/bin/bash
#SBATCH --job-name=percept-sweep
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=02:00:00
#SBATCH --requeue

# One rank a node, each with a thread for every core. Every node must see the images. If the job is
# killed or runs out of time, submit it again: it goes on from errors.csv.journal.
mpirun --bind-to none percept sweep compressive images/*.png -o errors.csv \
  --vary rho=0.1:1:10 --vary sigma=0.5:5:10 --seeds 20 --threads "$SLURM_CPUS_PER_TASK"
