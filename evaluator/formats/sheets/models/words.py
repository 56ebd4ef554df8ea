"""A header as the ideas that its words stand for, in several languages, with its unit and its number."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from evaluator.formats.reading.headers import words_of
from evaluator.formats.reading.measures import measure_of

# Each idea, and the words for it besides its own name. A compound of these words is taken apart.
_IDEAS = {
    "": "of the for de del della du di do da la le el l d des der die at on in is be a an x y n hh mm ss hhmm "
    "local eur euro usd gbp chf yes ja wgs decimal deg degrees value en em und and it this can",
    "id": "ids identifier code codigo codice ref reference referenz referencia key alias kennung external",
    "number": "no nr num nummer numero nb nbr",
    "count": "anzahl aantal",
    "name": "names naam nom nombre nome bezeichnung label title nazwa namn",
    "order": "orders job jobs task tasks auftrag auftrage bestellung commande commandes pedido pedidos orden ordine "
    "opdracht bestelling consignment ticket booking zlecenie zamowienie zamowienia so sendung encomenda",
    "stop": "stops visit visits visited drop drops call calls stopp stopps halt besuch arret arrets visite parada "
    "paradas visita fermata fermate served serve",
    "delivery": "deliveries deliver delivered dropoff off liefer lieferung anlieferung zustellung livraison entrega "
    "consegna levering lever dostawa dostawy",
    "pickup": "pickups pick up collection collect abhol abholung enlevement collecte ramassage recogida ritiro coleta "
    "ophalen ophaal",
    "shipment": "pair pairing transport envio expedition spedizione zending request",
    "customer": "client kunde kunden cliente klant recipient consignee klient store shop company",
    "place": "location locations loc site ort standort lieu ubicacion lugar luogo localita locatie plaats point node "
    "destination miejsce lokalizacja",
    "address": "adresse anschrift direccion indirizzo endereco morada adres street addr line full",
    "depot": "depots warehouse hub base home yard lager entrepot deposito almacen magazzino dc garage standplaats",
    "latitude": "lat breite breitengrad latitud latitudine breedtegraad",
    "longitude": "lon lng long lange laenge langengrad laengengrad longitud longitudine lengtegraad",
    "coordinates": "coordinate coords coord gps geo geocode koordinaten coordonnees coordenadas",
    "service": "servicing svc dwell handling unload unloading loading entlade ablade stand aufenthalts aufenthalt "
    "bearbeitungs servicio servizio servico atendimento dechargement descarga scarico sosta los obslugi",
    "time": "times zeit zeiten uhrzeit temps heure horaire horaires tiempo hora horario tempo ora orario tijd tijden "
    "czas godzina datetime timestamp",
    "duration": "dur dauer duree duracion durata duracao duur length",
    "window": "windows tw slot fenster creneau fenetre plage ventana franja finestra fascia janela venster vak okno",
    "start": "starts starting begin begins from von ab beginn anfang debut depart departure inicio desde salida inizio "
    "dalle dal partenza vanaf od origin abfahrt",
    "end": "ends ending to until till til bis ende fin hasta fine alle fim ate eind einde tot return retour ruckkehr "
    "regreso ziel",
    "van": "",
    "earliest": "early ready open opens opening fruhestens fruheste fruhester fruehestens ouverture apertura abertura "
    "vroegste offnung offnungs",
    "latest": "late due deadline close closes closing cutoff spatestens spateste spatester spaetestens fermeture "
    "cierre chiusura limite laatste uiterlijk",
    "after": "nach apres despues dopo",
    "before": "by vor avant antes entro",
    "arrival": "arrive ankunft arrivee llegada arrivo aankomst",
    "complete": "completion completed finish finished done",
    "date": "day datum tag fecha data dia jour giorno dag",
    "load": "loads demand demands quantity quantities qty amount size menge bedarf ladung quantite demande charge "
    "cantidad demanda carga quantita carico quantidade hoeveelheid lading ilosc",
    "weight": "wt wgt mass gewicht gewichts poids peso waga vikt",
    "volume": "vol cube cubic cubage volumen inhoud objetosc",
    "capacity": "capacities cap payload kapazitat kapazitaet nutzlast zuladung capacite utile capacidad capacita "
    "portata capacidade capaciteit laadvermogen ladownosc pojemnosc spaces space stellplatze",
    "type": "types kind class category art typ tipo soort action activity operation direction",
    "skill": "skills feature features specialty specialties speciality capability capabilities qualification "
    "qualifications equipment requirement requirements tags fahigkeit fahigkeiten qualifikation qualifikationen "
    "ausstattung anforderung anforderungen competence competences habilidad habilidades competenze requisitos "
    "requisiti vaardigheden kenmerken attributes attribute",
    "compatibility": "",
    "vehicle": "vehicles veh truck trucks lorry car fleet fahrzeug fahrzeuge lkw wagen vehicule vehicules camion "
    "vehiculo vehiculos veicolo veicoli mezzo veiculo voertuig voertuigen pojazd pojazdu resource vans flotte fuhrpark",
    "driver": "drivers courier technician fahrer chauffeur conducteur conductor autista motorista kierowca",
    "plate": "registration reg licence license kennzeichen immatriculation matricula targa kenteken",
    "route": "routes tour trip tournee ruta rota rit",
    "required": "require requires needs need needed must mandatory has pflicht erforderlich benotigte requis requise "
    "requises obligatoire requerido requeridas obligatorio richiesto verplicht vereist vereiste",
    "assigned": "assign assignment locked dedicated zugewiesen zugewiesenes festes impose asignado assegnato",
    "allowed": "allow permitted eligible compatible only erlaubte autorise autorises permitidos",
    "forbidden": "excluded exclude banned disallowed prohibited verboten interdit",
    "not": "never nicht",
    "optional": "",
    "applies": "apply override overrides exception exceptions",
    "penalty": "profit prize strafe strafkosten penalite penalizacion penale boete",
    "unplanned": "unassigned unserved skip skipped missed",
    "first": "erster premier primero primo",
    "last": "letzter dernier ultimo",
    "auto": "",
    "position": "rule",
    "precedes": "precede",
    "succeeds": "follows follow",
    "predecessor": "predecessors previous vorganger predecesseur predecesor",
    "successor": "successors next nachfolger successeur sucesor",
    "directly": "direct immediately right",
    "shift": "shifts work working duty availability available operating schicht arbeits dienst einsatz poste travail "
    "turno jornada trabajo lavoro werk zmiana zmiany pracy",
    "break": "lunch rest pause pausen pausa descanso pauze przerwa",
    "max": "maximum maximal maximale maximo maxima massimo massima limit hochst",
    "total": "gross gesamt brutto totale overall",
    "travel": "driving drive fahr lenk conduite conduccion guida rij",
    "distance": "dist mileage range strecke entfernung distanz distancia distanza afstand reichweite",
    "speed": "velocity geschwindigkeit vitesse velocidad velocita snelheid",
    "average": "avg mean",
    "multiplier": "factor faktor",
    "cost": "costs rate kosten cout couts coste costo custo",
    "fixed": "fix fixe fixes fijo fisso fixo vaste activation",
    "per": "pro par por je",
    "unit": "",
    "priority": "prio prioritat priorite prioridad priorita prioriteit",
    "remark": "note notes remarks comment comments description instructions info phone telephone tel mobile email mail "
    "contact city town zip postcode postal state country county colour color bemerkung bemerkungen notiz hinweis "
    "kommentar telefon plz stadt remarque remarques commentaire ville notas observaciones telefono ciudad opmerking "
    "opmerkingen make model invoice account po sku product url unnamed index created",
}
_GOODS = {
    "pallets": "pallet plt plts palette paletten palettes palet palets pales pallett bancali palety europaletten",
    "parcels": "parcel package packages pkgs paket pakete colis paquetes bultos colli pakketten",
    "boxes": "box carton cartons kartons cajas scatole dozen caixas",
    "crates": "crate kisten caisses kratten",
    "cases": "case",
    "cages": "cage rollcages rollcontainer",
    "pieces": "piece pcs items item units stuck stk unidades pezzi stuks",
    "seats": "seat passengers passenger pax people persons",
}
_WORDS = {word: idea for idea, words in (_IDEAS | _GOODS).items() for word in (idea, *words.split()) if word}
_SHORT_PARTS = ("id", "no", "nr", "to", "tw", "ab")

# The kind of load that each unit measures, and its size in kilograms or cubic metres.
LOAD_UNITS = {
    "kg": ("weight", 1.0),
    "g": ("weight", 0.001),
    "t": ("weight", 1000.0),
    "lb": ("weight", 0.45359237),
    "m3": ("volume", 1.0),
    "l": ("volume", 0.001),
    "ft3": ("volume", 0.028316846592),
    "ldm": ("loading metres", 1.0),
}
_UNIT_SPELLINGS = {
    "kg": "kgs?|kilos?|kilogramm?e?s?",
    "g": "g|gramm?e?s?",
    "t": "t|tonnes?|tonnen|tons?|toneladas?",
    "lb": "lbs?|pounds?",
    "m3": "m 3|cbm|cubic met(?:re|er)s?",
    "l": "l$|ltrs?|litres?|liters?|litros?|litri",
    "ft3": "ft 3|cu ?ft|cubic feet",
    "ldm": "ldm|lademeter",
    "km/h": "km (?:per )?h(?:our|r)?|kmh|kph",
    "mph": "mph|miles per hour",
    "m/s": "m s|mps",
}
_UNIT = re.compile("|".join(rf"\b({spellings})\b" for spellings in _UNIT_SPELLINGS.values()))


class Heading(NamedTuple):
    """``unknown`` are the words that stand for no idea. ``number`` tells one of several windows or loads."""

    ideas: frozenset[str]
    unknown: tuple[str, ...]
    unit: str | None
    number: str

    @property
    def goods(self) -> str:
        """What a load or a capacity with this heading counts, or "" if it does not say."""
        named = [idea for idea in ("weight", "volume", *_GOODS) if idea in self.ideas]
        measured = [LOAD_UNITS[self.unit][0]] if self.unit in LOAD_UNITS else []
        return " ".join([*(word.removesuffix("s") for word in self.unknown), *(measured or named)[:1]])


def counts_goods(heading: Heading) -> bool:
    return heading.unit in LOAD_UNITS or not heading.ideas.isdisjoint(("weight", "volume", *_GOODS))


def without_goods(ideas: frozenset[str]) -> frozenset[str]:
    return ideas.difference(("weight", "volume", *_GOODS))


@lru_cache(maxsize=4096)
def heading_of(header: str) -> Heading:
    header = re.sub(r"(?i)\b(?:24 ?h|wgs ?84|hh?:mm(?::ss)?|mm:ss|y/n|yes/no|\(optional\))", " ", header[:200])
    header = re.sub(r"(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", unicodedata.normalize("NFKC", header))
    text = " ".join(words_of(re.sub(r"#(?! ?[0-9])|[Nn][°º]", " number ", header))).replace("hourly", "per hour")
    unit = None
    if found := _UNIT.search(text):
        unit, text = list(_UNIT_SPELLINGS)[(found.lastindex or 1) - 1], _UNIT.sub(" ", text)
    ideas, unknown, number, words = set[str](), [], "", text.split()
    for at, word in enumerate(words):
        is_minimum = word == "min" and at == 0 and len(words) > 1
        measured = (
            None if is_minimum or word in ("day", "tag", "jour", "dia", "heure", "hora") else measure_of(word).unit
        )
        if word.isdecimal():
            number = word.lstrip("0") or "0"
        elif measured and not unit:
            unit = measured
        elif (parts := _parts(word)) is not None:
            ideas.update(parts)
        elif not measured:
            unknown.append(word)
    if "per" in ideas and {"heure", "hora"} & set(words):
        unit = "hours"
    return Heading(frozenset(ideas - {""}), tuple(unknown), unit, number)


def load_unit(word: str) -> str | None:
    unit = heading_of(word).unit
    return unit if unit in LOAD_UNITS else None


@lru_cache(maxsize=4096)
def _parts(word: str) -> tuple[str, ...] | None:
    """The ideas of a word, or of a compound such as "Schichtbeginn" or "timewindowstart"."""
    if word in _WORDS:
        return (_WORDS[word],)
    for cut in range(len(word) - 2, 1, -1) if len(word) < 40 else ():
        head = word[:cut]
        for tail in (word[cut:], word[cut:].removeprefix("s")) if _WORDS.get(head) else ():
            is_long_enough = all(len(part) > 2 or part in _SHORT_PARTS for part in (head, tail))
            if is_long_enough and (rest := _parts(tail)) and all(rest):
                return (_WORDS[head], *rest)
    return None
