import subprocess
import sys
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.secret_lines import labelled
from cryptic_shell.privacy.plain import is_plain
from cryptic_shell.privacy.programs import table, usages
from cryptic_shell.privacy.secrets import find_secrets, masked
from cryptic_shell.privacy.secrets import kind_of_secret as reason

PIECES = [
    "mysql",
    " -p",
    "password",
    "echo ",
    "login",
    "Kelp2Ridge9",
    "İß",
    "sudo -S",
    "<<<",
    "net user ",
]
BODY = (
    "a1B2c3D4e5" * 4
)  # tokens are put together here, so that no scanner takes this file for a leak
VISA = "4" + "1" * 15

PREFIXES = "ghp_ gho_ github_pat_ glpat- xoxb-1 sk- sk-ant- sk_live_ AIza ya29. npm_ hf_ pypi-Ag hvs. dckr_pat_"
SECRETS = {
    "token": [
        *(f"deploy {prefix}{BODY}" for prefix in PREFIXES.split()),
        "echo AKIA" + "Q7" * 8,
        f"jwt decode eyJ{BODY}.eyJ{BODY}.{BODY}",
        "curl https://hooks.slack" + f".com/services/T012/B034/{BODY}",
        "export DEPLOY_TOKEN=abc",
        "AWS_SECRET_ACCESS_KEY=/x9+abc aws s3 ls",
        f"export STRIPE_KEY={BODY}",
        "set -gx API_KEY abc",
        "$env:API_TOKEN = 'abc'",
        "kubectl --token abc get pods",
        "tool --client-secret=abc",
        "aws configure set aws_secret_access_key abc",
        "npm config set //registry.example/:_authToken abc",
        "curl 'https://example.org/?a=1&access_token=abc'",
        "vault login abc",
        "gh secret set DEPLOY --body abc",
    ],
    "private key": [
        "echo '-----BEGIN RSA " + "PRIVATE KEY-----\nabc'",
        "AGE-SECRET-" + "KEY-1" + BODY.upper(),
    ],
    "password": [
        "mysql -u root -pswordfish shop",
        "/usr/bin/mysqldump -e 'a; b' -p'sword fish'",
        "sshpass -p swordfish ssh host",
        "sshpass -pswordfish ssh host",
        "sshpass -p 123:456 ssh -p 22 host",
        "mysql -p123:456",
        "ssh db mysql -p1234",
        "docker compose exec db mongo -p swordfish",
        "docker run tools ldapsearch -w swordfish",
        'pyodbc.connect("DSN=shop;UID=ann;PWD=swordfish")',
        'ShopClient("db1", "ann", "swordfish")',
        "tool -h db1 -p swordfish",
        "tool add-user ann swordfish",
        "packer7 x -pfalcon77 a.zip",
        "curl -su ann:swordfish example.org",
        "curl 'example.org?a&b' --user 'ann:swordfish'",
        "docker login -u ann -p swordfish",
        "redis-cli -a swordfish",
        "unzip -P swordfish a.zip",
        "7z a -pswordfish a.7z",
        "openssl rsa -passin pass:swordfish",
        "keytool -list -storepass swordfish",
        "htpasswd -bc users ann swordfish",
        'git commit -m "try mysql -pswordfish"',
        "x=$(mysqldump -e 'a; b' -p'sword fish')",
        "alias db='redis-cli -a swordfish'",
        "Set-ItemProperty $path -Name DefaultPassword -Value swordfish",
        "rows=$(PGPASSWORD=swordfish psql)",
        "sqlplus ann/swordfish@db",
        "nmcli dev wifi connect home password swordfish",
        "wget --password=swordfish x",
        'tool --db-password "sword fish"',
        "PGPASSWORD=swordfish psql",
        "MYSQL_PWD='$wordfish' mysql",
        "docker run -e DB_PASS=swordfish app",
        "kubectl create secret generic db --from-literal=password=swordfish",
        """curl -d '{"password": "swordfish"}' x""",
        "echo 'password: sw0rdfish' > a.yml",
        "echo swordfish | sudo -S ls",
        "echo ann:swordfish | sudo chpasswd",
        "echo swordfish | docker login -u ann --password-stdin",
        "sudo -S ls <<< swordfish",
        "ALTER USER ann WITH PASSWORD 'swordfish';",
        "create user ann identified by swordfish default tablespace t;",
        "CREATE USER 'ann'@'%' IDENTIFIED WITH sha256 BY 'swordfish';",
        "SET PASSWORD FOR 'ann'@'%' = 'swordfish';",
        "ConvertTo-SecureString 'swordfish' -AsPlainText",
    ],
    "credential in a URL": [
        "psql postgres://ann:swordfish@db/shop",
        "mount_smbfs //ann:swordfish@nas/share /mnt",
        "tool -x ann:swordfish@proxy:3128",
        "redis-cli -u redis://:swordfish@cache",
        "git clone https://ann:1@example.org/a.git",
        f"git clone https://{BODY}@example.org/a.git",
    ],
    "credential in a header": [
        "curl -H 'Authorization: Bearer abc' x",
        'curl -H "authorization: Basic YWJj" x',
        "curl -H 'X-Api-Key: abc' x",
        "curl -H 'Cookie: id=abc' x",
    ],
    "card number": [
        f"FPCCVI{VISA}/1228",
        f"FPCCVI{VISA}1228",
        f"HS/G-CCVI{VISA}EXP1228",
        f"DECCVI{VISA}/1228/EUR100",
        f"RM CARD{VISA}",
        "pay 4111 1111 1111 1111 1228",
        "RM 2024 4111 1111 1111 1111",
        "pay 5555-5555-5555-4444",
        "pay 2223003122003222",
        "pay 3782 822463 10005",
        "pay 30569309025904",
    ],
}

HARMLESS = r"""
kubectl get secrets
gcloud secrets versions access latest --secret=db-main
gcloud secrets versions access 3 --secret api-key
kubectl describe secret db-password
mkdir -p x
ssh -p 22 host
ssh mongo -p 2222
docker pull shop:main@sha256:12345
tool login --instance i-0a1b2c3d4e5f67890
mysql -u root -p shop
mysql -P3306 && mkdir -px
sshpass -f file ssh -p 22 host
sshpass -e ssh -p 22 host
docker run -p 80:80 -u 1000:1000 mysql
docker run --name mysql -p3306:3306 mysql
docker run --name mongo -p 27017:27017 mongo
docker build --secret id=npm,src=.npmrc .
docker login --password-stdin
echo $TOKEN | docker login -u ann --password-stdin
echo done | tee /etc/passwd
TOKEN=$(cat f)
export TOKEN="$OTHER"
export API_TOKEN=
export PASSWORD=""
export TOKEN_FILE=a.txt
export GOOGLE_APPLICATION_CREDENTIALS=key.json
export SSH_KEY=~/.ssh/id_ed25519
export PWD=/a OLDPWD=/b
unset GITHUB_TOKEN
train --max-tokens 100 --tokenizer=bpe bypass=on
tool --password-file a.txt
tool --password --verbose
pg_dump --no-password shop
ansible-playbook --ask-vault-pass site.yml
ssh -o PasswordAuthentication=no host
grep -r "password=" .
grep password: a.yml
grep 'password' 'a b.txt'
gh secret set API_TOKEN < a.txt
git commit -m "fix token: refresh on login"
git commit -m "bug identified by ann"
git show 4111111111111111abcdef0123456789abcdef01
git checkout task-1234567890abcdefghijklmn
git clone ssh://git@example.org:22/a.git
curl http://localhost:8080/@ann
curl -u ann example.org
curl -u "$USER:$PASS" example.org
curl -H "Authorization: Bearer $TOKEN" x
curl https://ann:${PASS}@example.org
rm 123e4567-e89b-12d3-a456-426614174000
date -d @1700000000004
echo 0.4111111111111111 4111111111111112
TWD/TKT057-2412345678
TWD/TKT4222222222222
APM-+33612345678
AP PAR 0033 1 42 68 53 00
FPCASH
AN11AUGPARNCE
passwd
sudo passwd ann
pass show mail
ssh-keygen -t ed25519 -N ""
select password from users where token = ?
UPDATE users SET active = 0 WHERE token IS NULL
git commit -m "auth cleanup"
git commit -m "enable secret scanning"
gh pr create --title "set password policy"
grep "net user guide page" a.txt
ls sql migrations/first
python run.py exp results/first
echo hello | grep passwd
python -u train.py -p experiment
sudo usermod -aG sudo deploy1
bluetoothctl connect Pixel7Pro
pass generate github 20
echo testing | nc -u localhost 514
""".strip().splitlines()


@pytest.mark.parametrize(
    ("why", "line"), [(why, line) for why, lines in SECRETS.items() for line in lines]
)
def test_a_secret_is_found(why, line):
    assert reason(line) == why


@pytest.mark.parametrize("line", HARMLESS)
def test_a_look_alike_is_kept(line):
    assert reason(line) is None


@given(st.text("0123456789", min_size=14, max_size=14), st.sampled_from(["", " ", "-"]))
def test_exactly_one_check_digit_makes_a_card(middle, gap):
    numbers = [f"4{middle}{digit}" for digit in range(10)]
    spelled = [gap.join(number[i : i + 4] for i in range(0, 16, 4)) for number in numbers]
    assert sum(reason(f"RM{number}/1228") == "card number" for number in spelled) == 1


@pytest.mark.parametrize(
    "line", ["gcloud x --secret=db --password=hunter2", "gcloud x; tool --secret=hunter2"]
)
def test_a_secrets_name_excuses_nothing_else(line):
    assert reason(line)


@pytest.mark.parametrize("name", ["built", "second"])
def test_the_labelled_lines(name):
    wrong = [case for case in labelled(name) if bool(reason(case.line)) != bool(case.secret)]
    # Plain words in a place that nothing marks cannot be told from a name.
    assert [case for case in wrong if case.style != "wordy" or name == "built"] == []


def test_no_labelled_secret_shows_through_its_mask():
    cases = [case for case in labelled("built") if case.secret]
    assert [case for case in cases if case.secret[-5:] in masked(case.line)] == []


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("mysql -u root -p'sword fish' shop", "mysql -u root -p**** shop"),
        ("ssh db 'mysql -pswordfish shop'", "ssh db 'mysql -p**** shop'"),
        ("A_TOKEN=abc B_PASSWORD=d,e run", "A_TOKEN=**** B_PASSWORD=**** run"),
        ("git clone https://ann:a@b@example.org/a", "git clone https://ann:****@example.org/a"),
        (f"FPCCVI{VISA}/1228", "FPCCVI****/1228"),
        ("git status", "git status"),
    ],
)
def test_the_mask_leaves_the_rest(line, shown):
    assert masked(line) == shown


def test_a_here_document_is_read():
    assert reason("sudo -S ls <<END\nswordfish\nEND") == "password"


def test_the_quick_test_turns_away_no_secret():
    """Also with a word left out of each line, which takes its cues away one by one."""
    lines = [case.line for case in [*labelled("built"), *labelled("sixth")]]
    random = Random(0)
    for line in lines:
        words = line.split(" ")
        del words[random.randrange(len(words))]
        for text in (line, " ".join(words)):
            assert bool(not is_plain(text) and reason(text)) == any(find_secrets(text)), text


@given(st.lists(st.sampled_from([*"'\"\\|;()[]<>$=:,\n -/", *PIECES]), max_size=14).map("".join))
def test_any_text_is_read_and_its_secrets_lie_within_it(line):
    reason(line)
    assert all(0 <= secret.start <= secret.end <= len(line) for secret in find_secrets(line))


@pytest.mark.parametrize(
    "piece", [*"a 1-'\"(", "eyJ", "://a:", "mysql ", "echo a|", "--a", "set ", "a=", "f('a',"]
)
def test_a_long_line_gets_through_every_rule(piece):
    """A rule that backtracks would never finish this."""
    cues = "private,@tcp(,authorization,cookie,bearer,setuser,identified,pragma "
    assert reason(f"{cues}{piece * (4000 // len(piece))}\nmysql -pswordfish") in (None, "password")


def test_a_line_too_long_for_the_rules_is_kept_only_if_nothing_in_it_could_be_a_secret():
    files = "cat " + "notes.txt " * 5000
    assert reason(files) is None
    assert reason(f"{files}; mysql -pswordfish") == "possible secret in a very long line"
    assert masked(f"{files}; mysql -pswordfish") == "****"


@pytest.mark.parametrize(
    "line", ["", " ls", "ls\x1b", "cryptic forget x", f"pay {VISA}", "radtest ann x"]
)
def test_a_line_that_some_rule_must_see_is_not_plain(line):
    assert not is_plain(line)


def test_every_line_of_the_table_is_understood():
    assert all(usages(program) for program in table())


def test_the_readers_are_not_imported():
    code = "import sys, cryptic_shell.privacy.secrets; sys.exit('cryptic_shell.logs.source' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
