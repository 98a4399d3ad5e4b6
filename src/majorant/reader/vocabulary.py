"""The words by which a column's name, or a field, shows what it means.

The lists need not be complete. A column with an unknown name can be given by an option, and the
output says which columns were read and which were not.
"""

import re
import unicodedata
from functools import cached_property


def words(text: str) -> list[str]:
    """Return a text's words in lower case and without accents.

    So nFailed, N_FAILED and n.failed are alike.
    """
    split = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    bare = "".join(c for c in unicodedata.normalize("NFKD", split) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|#", bare)


class Words:
    """A set of words, given with spaces between them. A star stands for any letters."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __or__(self, other: "Words") -> "Words":
        return Words(f"{self.text} {other.text}")

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        forms = []
        for entry in self.text.split():
            parts = ["".join(words(part)) for part in entry.split("*")]
            forms.append(".*".join(parts))
        return re.compile("|".join(forms))

    def __contains__(self, word: str) -> bool:
        return bool(self._pattern.fullmatch(word))

    def occur_in(self, text: str) -> bool:
        """Return whether any word of the text is one of these."""
        return any(word in self for word in words(text))

    def make_up(self, text: str) -> bool:
        """Return whether every word of the text is one of these."""
        found = words(text)
        return bool(found) and all(word in self for word in found)

    def make_up_with(self, others: "Words", text: str) -> bool:
        """Return whether the text has one of these words, and beside them only `others`."""
        return self.occur_in(text) and all(w in self or w in others for w in words(text))


NOTHING = Words("")

# Rows, and who they belong to.
ID = Words("id ids uid uuid guid *subjid patid ptid pid rownames unnamed seqn zip postcode")
NUMBERING = Words("no nr num number numero nummer # code ref key serial index idx row line seq lfd")
SYSTEM = Words(
    "unit system* machine* asset* device equipment vehicle engine pump aircraft plane tail truck "
    "car sn anlage maschine gerät maquina equipo sistema"
)
PERSON = Words("subject* subj patient* participant* person* individual sujet sujeto paciente")
SUBJECT = (
    SYSTEM
    | PERSON
    | Words(
        "animal rat mouse case record obs observation sample item invoice voucher order ticket "
        "component part proband rechnung beleg facture factura probe"
    )
)

# What a number measures.
TIME = Words(
    "t time* age day* week* month* year* yr* hour* hr* minute* period quarter date duration "
    "cycle* *zeit alter tag* woche* monat* jahr* stunde* dauer datum temps jour* mois duree "
    "tiempo edad dia* mes* semana* fecha tempo"
)
DURATION = Words(
    "*time time* day days week* month* year* yr* hour* hr* minute* duration cycle* life* survival "
    "*zeit dauer tage stunden temps duree tiempo"
)
MEASURE = TIME | Words("cost* price* amount score dose height temp* value income salary bmi")
GAP = Words(
    "between gap* interval* inter interarrival* interevent* interfail* tbf* mtbf last previous "
    "prev abstand"
)
CUMULATIVE = Words("cum* cfc running kumul* acumul*")

# Counts: of rows that are alike, of things, and of events.
FREQUENCY = Words(
    "n count counts cnt freq frequency frequencies multiplicity fweight anzahl *häufigkeit "
    "effectif* frecuencia conteggio aantal antal liczba количество *数"
)
NUMBER = Words("# no nr num nb number nombre")
QUANTITY = Words(
    "qty quantity units pcs pieces replicates reps repeats menge stück* stk quantité cantidad "
    "quantidade quantità *数量"
)
EVENTS = Words(
    "cases events failures faults defects incidents errors deaths claims accidents fc "
    "occurrences ausfälle pannes fallos casos"
)
COUNT = FREQUENCY | NUMBER | QUANTITY | EVENTS
TRIALS = Words(
    "trials tested total tot examined sampled screened denom* getestet untersucht* gesamt testés "
    "examinados analizados testados"
)

# Whether the event happened.
STATUS = Words(
    "status stat fustat state outcome result* indicator delta d flag observed zustand "
    "ergebnis état statut estado resultado stato esito статус 状态"
)
BESIDE_STATUS = Words(
    "vital survival os pfs dfs final last follow up fu code patient unit test hiv is has had ind"
)
POSITIVE = Words("pos *positiv* positif* infect* reactive detected")
NEGATIVE = Words("neg negatives *negativ* negatif* nonreactive uninfected")
FAILURE = Words(
    "event* evt fail* fault* broke* dead death* die died dies deceased relaps* recur* "
    "progress* arrest* churn* default* uncensored ereignis* *ausfall* ausgefallen defekt "
    "tot tod verstorben gestorben événement décès décédé* mort panne défaill* evento muert* "
    "fallecid* fallo falla falha óbito morto morte decesso guasto overleden отказ умер* 死亡 "
    "故障"
)
EVENT = FAILURE | POSITIVE | Words("present tumor tumour observed exact")
ALIVE = Words(
    "alive living survive* surviving survivor* leb* überleb* vivant* vivo viva vivos levend жив* "
    "生存"
)
CENSORED = Words("censored iscensored cnsr *zensiert censur*")
NO_EVENT = (
    NEGATIVE
    | ALIVE
    | CENSORED
    | Words(
        "live susp* running working operating operational functioning active service intact ok "
        "healthy well ongoing lost withdrawn absent susceptible pass passed intakt"
    )
)
# Under these names, some people write 1 for a censored time and others for an event.
CENSORING = CENSORED | Words("cens censor* cnsr* cen zensur zensierung")
OUTCOME = STATUS | EVENT | NO_EVENT | CENSORING
NEGATION = Words("no not non never free without kein nicht sans sin")
YES = Words("yes y true t ja j wahr oui vrai sí sim verdadero verdadeiro vero waar tak да 是")
NO = Words("no n false f nein falsch non faux não falso nee nej onwaar nie нет 否")

# Rows that sum up others.
PERHAPS_TOTAL = Words("all alle tous todos tot media")  # which count only if the row adds up
TOTAL = Words(
    "total totals totale totales totaux totali totaal totalt subtot* grandtotal sum sums "
    "*summe gesamt* insgesamt *ergebnis somme suma soma somma summa razem ogółem celkem "
    "összesen yhteensä toplam итого всего итог *合計* *合计* *小計* *小计* *总计* *総計* "
    "합계 소계 overall mean average avg median mittelwert durchschnitt moyenne promedio "
    "gemiddelde 平均"
)
STATISTIC = Words(
    "grand sub all n count min minimum max maximum sd std stdev dev standard deviation variance"
)

LEGEND = re.compile(r"\b([01])\s*[=:]\s*([^\d,;]+)")  # in a name, as in status (1 = dead)


def names_a_status(name: str, event_words: Words) -> bool:
    """Return whether a name says plainly that its column tells who had the event.

    "Vital status" and "pump failed" do, but "marital status" and "coating present" do not.
    """
    if (event_words | CENSORING | ALIVE).occur_in(name):
        return True
    if LEGEND.search(name) and OUTCOME.occur_in(name):
        return True
    return (STATUS | EVENT | NEGATIVE).make_up_with(BESIDE_STATUS | NEGATION, name)
