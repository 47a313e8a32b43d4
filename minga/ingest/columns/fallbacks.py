"""Headings that name a column only where no heading of declarations.py does.

So a table with both Especialidad and Servicio has one column of specialties, and a word added here
makes no table ambiguous. Of two fallbacks, the one listed first is taken.
"""

from minga.ingest.columns.declarations import OWN_NAME, RANGE

FALLBACK_HEADINGS = {
    "doctor": "profissional, doutor, doutora, nome do médico, nome médico, nome do profissional, "
    "nome profissional, nombre del profesional, nombre profesional, nombre del doctor, "
    "nombre doctor, doctor(a), médico(a), médico/a, doctor/a, profesionales, médicos, doctors, "
    "doctor's name, name of doctor, name of the doctor, physician name, provider name, "
    "consultant name, clinician name, provider, consultant, clinician, practitioner, "
    "professional, facultativo, especialista, specialist, prestador, médico tratante, dr, "
    "doctor first name, provider id, physician id, id profesional, id doctor, código médico",
    OWN_NAME: "nombre completo, full name, nome completo, nombre y apellido, nombre y apellidos, "
    "nombres y apellidos, apellido y nombre, apellidos y nombres, apellidos y nombre, nome, "
    "nombres, first name, given name, forename, primer nombre, primeiro nome",
    "specialty": "especialidade, especialidad médica, specialty name, specialization, "
    "specialisation, especialidades, specialties, servicio, serviço, service, department, "
    "department name, departamento, dept, depto, servicio clínico, unidad",
    "day": "days, días, dia da semana, dias da semana, días de la semana, day of the week, "
    "días de atención, día de atención, días de consulta, dias de atendimento, working days, "
    "available days, opd days, clinic day",
    "date": "date, fecha, data",
    "start": "starts, begin, begins, time from, from time, time in, hora de entrada, "
    "hora entrada, hora desde, hora inicial, horário de início, horário inicial, comienzo, "
    "empieza, das, de",
    "end": "ends, finish, until, till, time to, to time, time out, fim, hora fim, hora de fim, "
    "hora final, horário final, horário de término, final, hora de salida, hora salida, "
    "hora hasta, saída, termina, até, às",
    RANGE: "horarios, horario de atención, horario de consulta, horário de atendimento, "
    "días y horarios, día y horario, días y horario, timing, timings, times, schedule, "
    "clinic hours, working hours, consultation hours, opd timing, opd timings, time slot, hora, "
    "availability, disponibilidad, disponibilidade",
    "box": "consulting room, room name, room number, room no, box name, gabinete, "
    "nombre del box, n° box, nº box, n° consultorio, nº consultorio, nro consultorio, "
    "número de consultorio, room id, box id",
    "corridor": "hallway, hall, wing, ala, sector, setor, pabellón, pavilhão, bloco, módulo",
    "floor": "andar, pavimento, level, nivel, storey",
    "equipped_for": "equipamento",
    "only_for": "só para, somente para, apenas para",
    "owners": "donos, dono, proprietários",
    "procedures": "procedimentos",
    "contract_hours": "carga horária semanal",
    "affinity": "afinidade",
    "kind": "relação",
    "first": "primeira, primeiro",
}
