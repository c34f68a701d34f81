import pytest

from cryptic_shell.language.language import Language

SHELL = Language.named("shell")

DESTRUCTIVE = r"""
    timeout 5 rm -rf x
    timeout -k 1 5s sudo -u ann nice -n 3 \rm x
    stdbuf -oL dd if=a of=/dev/sdb
    ls | xargs -I {} -P 4 rm {}
    watch -n 5 'rm *.tmp'
    env -i A=1 /bin/rm x
    flock /tmp/lock rm x
    bash -lc "cd x && rm -r y"
    sudo sh -c 'cat a.img > /dev/sdb'
    su ann -c reboot
    ssh -p 22 web sudo reboot
    ssh web 'cd x; rm y'
    docker exec -it -u root web rm -rf /data
    kubectl exec web -- rm x
    find . -name a -exec echo {} \; -execdir sudo rm {} +
    for f in *; do rm "$f"; done
    if true; then rm x; fi
    echo "$(rm x)"
    echo `rm x`
    "rm" x
    sh -c 'rm -rf
    e2fsck -p /dev/sdc2
    fsck.ext4 -y /dev/sdc2
    mkfs.vfat /dev/sdc1
    sudo parted /dev/sdb mklabel gpt
    sgdisk --zap-all /dev/sdb
    cryptsetup -v luksFormat /dev/sdb1
    zfs destroy tank/a
    pv a.iso >/dev/sdb
    (cat a) > /dev/nvme0n1
    xzcat a.xz | sudo tee /dev/mmcblk0 > /dev/null
    cp a.iso /dev/sdb
    > app.log
    : > app.log
    git -C x push origin +main
    git push origin :old
    git push --force-with-lease=main
    git clean -xdf
    git restore a.py
    git restore --staged --worktree a.py
    git checkout main -- a.py
    kill -s KILL 12
    kubectl -n prod delete pod a
    docker system prune -a
    docker compose -f a.yml down -v
    aws --profile a s3 rm s3://a/b
    psql -c 'drop table t'
    mysql <<< 'use a; DELETE FROM t'
    redis-cli flushall
    sudo -u postgres psql <<< 'drop database a'
    echo 'drop table a' | psql
    echo 'rm -rf x' | sudo sh
    ssh web <<< reboot
    bash -o pipefail -c -- 'rm x'
    fish --command='rm x'
    su -c 'rm x' ann
    su - ann -c 'rm x'
    flock /tmp/lock -c 'rm x'
    env -S 'rm x'
    npx -y rimraf dist
"""
HARMLESS = r"""
    git commit -m "stop; reboot later"
    git commit -m 'a | rm b' -m "\$(rm x)"
    echo 'x && rm -rf y' > notes
    echo a\; rm x
    ls # then; rm x
    grep -r "rm -rf" .
    git commit -m "reset --hard"
    git log --grep clean -f
    man rm
    command -v rm
    sudo -u rm ls
    timeout 5 ls rm
    ssh reboot
    ssh web "echo 'a; reboot'"
    bash reboot
    find . -name rm -exec ls {} +
    docker run --rm alpine ls
    docker logs rm
    kubectl get pod delete
    rm --help
    git clean -nf
    git push --follow-tags origin a:b
    git restore --staged a.py
    git checkout -b fix
    rsync -an --delete a b
    fdisk -l /dev/sda
    e2fsck -n /dev/sdc2
    cat /dev/sda > a.img
    cp /dev/sda a.img
    make > /dev/null 2> /dev/stderr
    (make) > log
    { make; } > log
    kill -19 12
    make | > log
    sh build.sh -c 'rm x'
    echo reboot | sh build.sh
    echo reboot | sudo tee notes
    dd if=/dev/zero of=/dev/null
    chmod -x a
    psql -c "select 'drop table t'"
"""


def rows(text):
    return [row.strip() for row in text.strip().splitlines()]


@pytest.mark.parametrize("line", rows(DESTRUCTIVE))
def test_marked(line):
    assert SHELL.is_destructive(line)


@pytest.mark.parametrize("line", [*rows(HARMLESS), "cat <<E\nrm x\nE"])
def test_not_marked(line):
    assert not SHELL.is_destructive(line)


def test_a_chain_is_not_split_inside_quotes():
    assert SHELL.entries("echo 'a; b' && ls 2>&1 | wc") == ["echo 'a; b'", "ls 2>&1", "wc"]


def test_a_users_language_called_shell_keeps_its_own_patterns(tmp_path):
    (tmp_path / "shell.toml").write_text("chain = ','\ndestructive = ['zap']")
    own = Language.named(tmp_path / "shell.toml")
    assert own.is_destructive("a, zap") and not own.is_destructive("rm x")
