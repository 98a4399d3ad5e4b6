"""The words by which a column's name, or a cell, shows what it means.

They only ever settle what a file's form leaves open, or raise a doubt. An unknown word raises one
too wherever it could change an answer, so the lists need not be complete.
"""

import re
import unicodedata
from functools import cached_property


def words(text: str) -> list[str]:
    """In lower case and without accents, so that nFailed, N_FAILED and n.failed are alike."""
    split = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    bare = "".join(c for c in unicodedata.normalize("NFKD", split) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|#", bare)


class Words:
    """A star stands for any letters."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __or__(self, other: "Words") -> "Words":
        return Words(f"{self.text} {other.text}")

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        forms = (
            ".*".join("".join(words(part)) for part in w.split("*")) for w in self.text.split()
        )
        return re.compile("|".join(forms))

    def __contains__(self, word: str) -> bool:
        return bool(self._pattern.fullmatch(word))

    def occur_in(self, text: str) -> bool:
        return any(word in self for word in words(text))

    def make_up(self, text: str) -> bool:
        found = words(text)
        return bool(found) and all(word in self for word in found)


NOTHING = Words("")

# Rows and who they belong to.
ID = Words("id ids uid uuid guid *subjid patid ptid pid rownames unnamed seqn zip postcode")
NUMBERING = Words("no nr num number numero nummer # code ref key serial index idx row line seq lfd")
SUBJECT = Words(
    "subject* subj patient* participant* person* individual animal rat mouse case record obs "
    "observation sample item invoice voucher order ticket unit system* machine* asset* device "
    "equipment vehicle engine pump aircraft truck car component part sn sujet sujeto paciente "
    "proband anlage maschine gerät maquina equipo sistema rechnung beleg facture factura probe"
)
GROUP = Words(
    "group* grp arm treat* trt* rx regimen cohort strat* sex gender site center centre region "
    "country type class category batch lot model supplier currency plant gruppe groupe grupo "
    "gruppo groep geschlecht sexe sexo behandlung traitement tratamiento standort"
)

# What a number measures.
TIME = Words(
    "t time* age day* week* month* year* yr* hour* hr* minute* period quarter date duration "
    "cycle* *zeit alter tag* woche* monat* jahr* stunde* dauer datum temps jour* mois duree "
    "tiempo edad dia* mes* semana* fecha tempo"
)
MEASURE = TIME | Words("cost* price* amount score dose height temp* value income salary bmi")
ENTRY = Words(
    "entry* enter* entered start* tstart begin* left trunc* ltrunc delay* enrol* recruit* "
    "baseline from since in install* eintritt* entrée entrada ingreso ingresso inicio inizio "
    "début"
)
END = Words("end stop until horizon window censor* followup ende fin")
GAP = Words("between gap* interval* inter* tbf* mtbf since abstand")
COUNT = Words(
    "n # count* cnt freq* qty quantity number num nb multiplicity replicates reps repeats "
    "units pcs pieces cases events failures faults defects incidents errors deaths claims "
    "accidents fc occurrences *anzahl *häufigkeit menge stück* stk ausfälle nombre "
    "effectif* quantité pannes cantidad frecuencia fallos casos quantidade quantità "
    "conteggio aantal antal liczba количество *数 *数量"
)
CUMULATIVE = Words("cum* cfc running kumul* acumul*")
WEIGHT = Words("w wt wts wgt *weight weights gewicht* poids peso* ponder* waga вес")
SPREAD = Words("se sem sd stderr stdev std sigma var variance precision")
EXPOSURE = Words("exposure* risk population pop hours miles km effort")
TRIALS = Words(
    "trials tested total tot examined sampled screened denom* getestet untersucht* gesamt testés "
    "examinados analizados testados"
)
NEGATIVE = Words("neg negatives *negativ* negatif* nonreactive uninfected")

# Whether the event happened.
STATUS = Words(
    "status stat fustat state outcome result* indicator delta d flag observed zustand "
    "ergebnis état statut estado resultado stato esito статус 状态"
)
OF_STATUS = Words("vital survival os pfs dfs final last follow up fu code patient unit test hiv")
EVENT = Words(
    "event* evt fail* fault* broke* dead death* die died dies deceased relaps* recur* "
    "progress* arrest* churn* default* infect* pos *positiv* positif* reactive detected "
    "present tumor tumour observed uncensored exact ereignis* *ausfall* ausgefallen defekt "
    "tot tod verstorben gestorben événement décès décédé* mort panne défaill* evento muert* "
    "fallecid* fallo falla falha óbito morto morte decesso guasto overleden отказ умер* 死亡 "
    "故障"
)
NO_EVENT = NEGATIVE | Words(
    "censored iscensored cnsr alive living live survive* surviving survivor* susp* running working "
    "operating operational functioning active service intact ok healthy well ongoing lost "
    "withdrawn absent susceptible pass passed *zensiert leb* überleb* intakt censur* "
    "vivant* vivo viva vivos levend жив* 生存"
)
EITHER_WAY = Words("cens* cnsr* cen zensur zensierung")
OUTCOME = STATUS | EVENT | NO_EVENT | EITHER_WAY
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
