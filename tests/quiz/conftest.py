import pytest

from course_tools.quiz import quiz

TOPICS = ["spline", "linear", "adaptive", "static", "hermite"]
VERSIONS = 3
SEED = 918273645
TITLE = '</title><script>x</script> A/B & "C" {1:SA:=x} ]]> é'
LECTURER = "Dr <i>O'Neil</i> &amp; co"


@pytest.fixture(scope="package")
def folder(tmp_path_factory):
    """A quiz on every topic, whose title and lecturer look like markup."""
    place = tmp_path_factory.mktemp("quiz")
    quiz(TOPICS, VERSIONS, SEED, place, TITLE, LECTURER)
    return place
