import doctest
import shlex
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.secret_lines import labelled
from cryptic_shell.privacy import invocations, names, secrets
from cryptic_shell.privacy.masks import masked
from cryptic_shell.privacy.programs import table, usages
from cryptic_shell.privacy.secrets import find_secrets
from cryptic_shell.privacy.secrets import kind_of_secret as reason

PIECES = [
    "mysql", " -p", "password", "echo ", "login", "Kelp2Ridge9", "İß", "sudo -S", "<<<",
    "net user ", "<<E\n", "$(", "`", "rtmp://a/", "pragma key",
]  # fmt: skip
# Tokens are put together here, so that no scanner takes this file for a leak.
BODY = "a1B2c3D4e5" * 4
RANDOM = "q7Zk2Vx9mR4t" * 2
HEX = "4f9c2ab7" * 4
UUID = "123e4567-e89b-12d3-a456-426614174000"
VISA = "4" + "1" * 15

PREFIXES = """
    ghp_ gho_ github_pat_ glpat- xoxb-1 sk- sk-ant- sk_live_ AIza ya29. npm_ hf_ pypi-Ag hvs.
    dckr_pat_"""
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
        'requests.get(url, auth=("ann", "swordfish"))',
        "timeout 5 radtest ann swordfish",
        "# mysql -pswordfish",
        "git submodule foreach tool -u ann -p swordfish",
        "redis-cli -a\xa0swordfish",
        'ssh db "mysql -pswordfish $(date)"',
        'ssh db "echo $(mysql -pswordfish)"',
        "cat <<END\nmysql -pswordfish\nEND",
        "echo `redis-cli -a swordfish`",
        "ConvertTo-SecureString 'swordfish' -AsPlainText",
    ],
    "credential in a URL": [
        "psql postgres://ann:swordfish@db/shop",
        "mount_smbfs //ann:swordfish@nas/share /mnt",
        "tool -x ann:swordfish@proxy:3128",
        "redis-cli -u redis://:swordfish@cache",
        "git clone https://ann:1@example.org/a.git",
        f"git clone https://{BODY}@example.org/a.git",
        "ffmpeg -i in.mp4 -f flv rtmp://a.example.org/live2/k3v9-x2pq-7hhd-m4zt-91ab",
        "ffmpeg -i in.mp4 -f flv 'rtmps://a.example.org:443/live2/abcd-efgh-ijkl-mnop'",
        "ffmpeg -i in.mp4 -f flv rtmp://a.example.org/app/live_123456789_amberOtterQuill",
        f"gst-launch-1.0 videotestsrc ! rtmpsink location=rtmp://a.example.org/app/{HEX}",
        f"ffplay rtsps://10.0.0.2:7441/{BODY[:16]}?enableSrtp",
        f"ffmpeg -i in.mp4 -f mpegts srt://a.example.org:9000?streamid={UUID}",
        f"curl -d done https://hooks.example.org/in/{RANDOM}",
        f"curl https://a.example.org/trigger/door/with/key/{RANDOM}",
        f"curl -fsS https://hc-ping.example.org/{UUID}",
        f"cast block --rpc-url https://mainnet.example.org/v3/{HEX}",
        f"curl https://api.example.org/forecast/{HEX}/48.8,2.3",
        f"wget https://example.org/calendar/private-{HEX}/basic.ics",
        f"pip install -i https://dl.example.org/{RANDOM}/acme/simple/ tool",
        f"websocat wss://example.org/feed/{RANDOM}",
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
sqlite3 app.db "PRAGMA foreign_keys='on'"
sqlite3 app.db 'PRAGMA foreign_key_list(users)'
sqlcipher app.db "PRAGMA key='$KEY'"
sqlcipher app.db "PRAGMA rekey=''"
sqlite3 app.db "ATTACH 'b.db' AS b"
psql -c "CREATE TABLE t (id int PRIMARY KEY, password text)"
psql -c "ALTER USER ann PASSWORD NULL"
psql -c "INSERT INTO users (name, password) VALUES ('ann', NULL)"
mysql -e "ALTER USER ann PASSWORD EXPIRE"
mysql -e "ALTER TABLE t ADD FOREIGN KEY (a) REFERENCES u (id)"
ffmpeg -i in.mp4 -f flv rtmp://localhost/live/stream1
ffmpeg -i in.mp4 -f flv rtmp://a.example.org/live2/$STREAM_KEY
ffplay rtmp://a.example.org/vod/big_buck_bunny_720p_h264.mp4
ffplay rtsp://10.0.0.2:554/Streaming/Channels/101
ffplay rtsp://10.0.0.2:554/h264Preview_01_main
curl https://example.org/blog/2024/Release-Notes-2024-10
curl https://example.org/docs/auth/Getting-Started-With-OAuth2
curl https://example.org/v2/ListObjectsByTag2Name
""".strip().splitlines()
HARMLESS += [
    f"curl https://api.example.org/v1/users/{UUID}",
    f"curl -O https://example.org/ann/auth-kit/archive/{HEX}.tar.gz",
    f"open https://github.com/ann/webhook/commit/{HEX}",
    f"git clone https://gist.example.org/ann/{HEX}",
    f"open https://docs.example.org/document/d/{RANDOM}/edit",
    f"aws s3 cp s3://logs/{RANDOM} .",
]
STATEMENTS = """
PRAGMA rekey='amberotter'
pragma main.key = "amberotter";
PRAGMA hexkey('amberotter')
PRAGMA key = amberotter;
ATTACH DATABASE 'b.db' AS b KEY 'amberotter';
ALTER ROLE ann ENCRYPTED PASSWORD E'amberotter'
ALTER ROLE ann WITH PASSWORD "amberotter"
CREATE USER ann PASSWORD amberotter
CREATE USER ann IDENTIFIED BY 'amberotter'
CREATE USER ann IDENTIFIED VIA ed25519 USING PASSWORD('amberotter')
ALTER CURRENT USER SET PASSWORD FROM 'amberotter' TO 'amberotter'
CREATE MASTER KEY ENCRYPTION BY PASSWORD = 'amberotter'
ADMINISTER KEY MANAGEMENT SET KEYSTORE OPEN IDENTIFIED BY amberotter CONTAINER = ALL
create secret (type s3, key_id 'ann', secret 'amberotter')
COPY t FROM 's3://b/t' SECRET_ACCESS_KEY 'amberotter'
UPDATE users SET password = md5('amberotter') WHERE id = 1
INSERT INTO users (name, password) VALUES ('ann', 'amberotter')
SELECT pgp_sym_decrypt(note, 'amberotter') FROM t
""".strip().splitlines()


def double_quoted(text):
    return '"' + text.replace('"', '\\"') + '"'


@pytest.mark.parametrize("statement", STATEMENTS)
def test_a_secret_in_sql_is_found_and_masked_however_it_reaches_the_client(statement):
    for line in (
        statement,
        f"sqlcipher app.db {double_quoted(statement)}",
        f"anysql --execute={shlex.quote(statement)}",
        f"echo {double_quoted(statement)} | anysql",
        f"anysql <<END\n{statement}\nEND",
        f"ssh db {shlex.quote(f'anysql -c {shlex.quote(statement)}')}",
    ):
        assert reason(line), line
        assert "otter" not in masked(line), line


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


@given(st.lists(st.sampled_from([*"'\"\\|;()[]<>$=:,\n -/", *PIECES]), max_size=14).map("".join))
def test_any_text_is_read_and_its_secrets_lie_within_it(line):
    reason(line)
    assert all(0 <= secret.start <= secret.end <= len(line) for secret in find_secrets(line))


@pytest.mark.parametrize(
    "piece",
    [*"a 1-'\"(", "eyJ", "://a:", "mysql ", "echo a|", "--a", "set ", "a=", "f('a',", '"$(a '],
)
def test_a_long_line_gets_through_every_rule(piece):
    """A rule that backtracks would never finish this."""
    cues = "private,@tcp(,authorization,cookie,bearer,setuser,identified,pragma,attach,create "
    assert reason(f"{cues}{piece * (4000 // len(piece))}\nmysql -pswordfish") in (None, "password")


def test_a_line_too_long_for_the_rules_is_kept_only_if_nothing_in_it_could_be_a_secret():
    files = "cat " + "notes.txt " * 5000
    assert reason(files) is None
    assert reason(f"{files}; mysql -pswordfish") == "possible secret in a very long line"
    assert masked(f"{files}; mysql -pswordfish") == "****"


@pytest.mark.parametrize("module", [invocations, names, secrets])
def test_the_examples_in_docstrings(module):
    assert doctest.testmod(module).failed == 0


def test_every_line_of_the_table_is_understood():
    assert all(usages(program) for program in table())


def test_the_readers_are_not_imported():
    code = """import sys, cryptic_shell.privacy.secrets
sys.exit('cryptic_shell.logs.source' in sys.modules)"""
    subprocess.run([sys.executable, "-c", code], check=True)
