"""What the words in a plan mean. Values find the vehicles and tasks; words break ties, and find the order."""

import re
from functools import lru_cache
from typing import NamedTuple

from evaluator.formats.reading.headers import squashed, words_of


class Meaning(NamedTuple):
    """Of the headers for one role, that of higher ``rank`` is the likelier. Role "other" is known to have none."""

    role: str = ""
    rank: int = 0
    english: bool = False


_ID = "(?:s|n|en)?(?:id|no|nr|num|number|nummer|numero|code|key|ref|index|idx|name|naam)?"
_OF = "(?:id|no|nr|num|numero|n|codigo|code)?(?:de|del|du|di|do|da)?"
_COUNT = "(?:s)?(?:no|nr|num|number|nummer|numero|order|seq|sequence|index|idx|position|pos|rank)?"
_ON_ROUTE = "(?:(?:in|on|of|within)(?:the)?(?:route|tour|trip|vehicle|visit|delivery|stops?))?"
_VISIT = "(?:delivery|deliveries|visit|visiting|stop|drop|dropoff|route|tour|trip|call|service|task|driving|planned)"

# By role and rank: English headers, then those of other languages. The first line that fits a header holds.
_HEADERS = (
    (
        "order",
        3,
        f"{_VISIT}?(?:sequence|seq|position|pos|rank){_COUNT}{_ON_ROUTE}|{_VISIT}order{_COUNT}"
        f"|(?:stop|visit|step|drop|call){_COUNT}{_ON_ROUTE}|order(?=in|on|of|wi){_ON_ROUTE}",
        f"(?:liefer|besuchs|stopp|tour|touren|fahr|anfahr|rit|bezoek|lever)?(?:reihenfolge|folge|volgorde){_COUNT}"
        f"|{_OF}(?:stopp|halt|arret|etape|rang|parada|visita|visite|secuencia|posicion|fermata|tappa|sequenza|posizione"
        f"|paragem|sequencia|posicao|positie|volg|lfd|kolejnosc|przystanek|poradi|sorrend|sira|jarjestys|rekkefølge"
        f"|rækkefølge|ordning|порядок|остановка|順番|順序|顺序|순서){_COUNT}"
        "|(?:ordre|orden|ordine|ordem)(?:de|di)?(?:passage|visite|livraison|visita|entrega|parada|consegna)",
    ),
    ("order", 1, "order", "ordre|orden|ordine|ordem"),
    (
        "vehicle",
        3,
        f"(?:assigned)?(?:vehicle|veh){_ID}",
        f"{_OF}(?:fahrzeug|vehicule|vehiculo|veicolo|veiculo|voertuig|pojazd|fordon|vozidlo|ajoneuvo|arac|машина"
        f"|автомобиль|транспорт|車両|车辆|차량){_ID}",
    ),
    ("vehicle", 2, f"(?:truck|van|lorry|car){_ID}", f"{_OF}(?:lkw|wagen|camion|caminhao|vrachtwagen){_ID}"),
    ("vehicle", 1, f"(?:route|tour){_ID}", f"{_OF}(?:tournee|ruta|rota|percorso|giro|rit|trasa|маршрут){_ID}"),
    ("task", 4, f"task{_ID}", f"{_OF}(?:aufgabe|tache|tarea|compito|tarefa|taak|zadanie|задача|任务){_ID}"),
    ("task", 3, f"job{_ID}", f"{_OF}(?:auftrag|opdracht|zlecenie){_ID}"),
    (
        "task",
        2,
        f"(?:client|customer|cust){_ID}",
        f"{_OF}(?:kunde|kund|cliente|klant|klient|asiakas|musteri|клиент|顧客|客户|고객){_ID}",
    ),
    ("task", 1, f"node{_ID}|(?:stop|visit)(?:id|code|key|ref|name)", f"{_OF}(?:knoten|noeud|nodo){_ID}"),
    (
        "start",
        1,
        "(?:planned|service|task|visit)?(?:start|begin)s?(?:time|at|date|datetime)?(?:s|sec|seconds|min|minutes|h|hours)?",
        "beginn|startzeit|anfang|(?:heure)?(?:de)?debut|(?:hora)?(?:de)?inicio|(?:ora)?(?:di)?inizio|starttijd|начало",
    ),
    ("compartment", 1, f"compartment{_ID}", f"(?:kammer|fach|compartiment|compartimento|scomparto){_ID}"),
    ("day", 1, "day|date", "(?!)"),
    (
        "other",
        0,
        ".*(?:load|demand|qty|quantity|weight|volume|distance|duration|cost|price|arriv|depart|window|wait|tardy|after"
        "|priority|capacity|pallet|sales|address|phone|stated|total|count|unnamed).*"
        "|x|y|lat|lon|lng|latitude|longitude|kg|km|eta|end|endtime|row|line|index|zip|charged?|delay",
        ".*(?:menge|gewicht|ankunft|abfahrt|dauer|poids|quantite|peso|cantidad|llegada).*",
    ),
)
_TOTAL = re.compile(
    "(?:grand|sub|zwischen|gesamt|sous)?(?:total|totals|totale|totaal|sum|summe|somme|suma|somma|gesamt|ergebnis"
    "|insgesamt|razem|celkem|totalt|yhteensa|toplam|count|anzahl|итого|всего|合計|合计|总计|합계)"
)
_LEFT_OUT = re.compile(
    "(?:unassigned|unserved|unvisited|unplanned|unscheduled|unrouted|notassigned|notserved|dropped|leftout|skipped)"
    "(?:jobs|tasks|nodes|customers|clients|stops|orders)?"
)
_CALLED_OFF = re.compile(r"\b(?:cancel|storn|ann?ul|deleted|void\b|postponed|on hold)", re.IGNORECASE)
_EMPTY = re.compile("empty(?:route)?|unused|not(?:used|inuse)|idle|no(?:stops|tasks|route)|none|null|nan|leer")
_DEPOT = re.compile("depot|(?:shift|route)?(?:start|end)|(?:start|end)depot|depot(?:start|end)")


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning:
    name = squashed(header)
    for role, rank, english, other in _HEADERS if name and name not in ("stops", "tasks") else ():
        for pattern in (english, other):
            if re.fullmatch(pattern, name):
                return Meaning(role, rank, pattern is english)
    return Meaning("task", 1, True) if name in ("stops", "tasks") else Meaning()


def is_route_header(header: str) -> bool:
    """Whether the column may hold route numbers in place of vehicle ids."""
    return meaning_of(header)[:2] == ("vehicle", 1)


def says_total(cell: str, alone: bool = False) -> bool:
    """``alone`` wants no other word: "Total" is a sum, but "Total Garage" may be a customer."""
    if alone:
        return _TOTAL.fullmatch("".join(words_of(cell))) is not None
    return any(map(_TOTAL.fullmatch, words_of(cell)))


def says_left_out(cell: str) -> bool:
    return _LEFT_OUT.fullmatch("".join(filter(str.isalpha, words_of(cell)))) is not None


def says_called_off(cell: str) -> bool:
    return bool(_CALLED_OFF.search(cell) or _LEFT_OUT.fullmatch(cell.lower().replace(" ", "")))


def says_empty(text: str) -> bool:
    """Whether it stands in place of stops that there are not."""
    return text.strip() in ("-", "\u2013", "\u2014") or _EMPTY.fullmatch("".join(words_of(text))) is not None


def says_depot(cell: str) -> bool:
    return _DEPOT.fullmatch("".join(words_of(cell))) is not None
